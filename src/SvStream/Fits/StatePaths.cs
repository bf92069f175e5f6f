using SvCalibrator;
using SvFilter;
using SvStream.Formats.Writing;

namespace SvStream.Fits;

/// <summary>A fitted model's view of each bar.</summary>
/// <param name="Result">The fit.</param>
/// <param name="Filtered">Given the bars up to each one.</param>
/// <param name="Smoothed">Given all bars.</param>
/// <param name="Residuals">Each return's predictive probability, as a standard normal score.</param>
internal sealed record StatePaths(FitResult Result, FilterStep[] Filtered, Belief[] Smoothed, double[] Residuals)
{
    /// <summary>The normal quantile at the edge of a 90% band.</summary>
    private const double BandEdge = 1.6448536269514722;

    public static IReadOnlyList<string> Columns { get; } =
    [
        "symbol", "model", "seq", "time", "return", "logVariance", "logVarianceSd", "volatility", "nextVolatility",
        "smoothedLogVariance", "smoothedLogVarianceSd", "smoothedVolatility", "smoothedVolatilityLow",
        "smoothedVolatilityHigh", "residual",
    ];

    /// <param name="result">The fit.</param>
    /// <param name="filter">The filter.</param>
    /// <param name="smoother">The filter to run backwards, or null for the joint mode.</param>
    /// <param name="tell">Gets a line for the user if there is no joint mode.</param>
    public static StatePaths Of(FitResult result, FilterKind filter, FilterKind? smoother, Action<string> tell)
    {
        var (series, model) = (result.Series, result.Fit.Model);
        double[][] regressors = [.. series.Regressors.Values];
        var smoothed = (smoother is null ? JointMode(result, tell) : null)
            ?? VolatilityFilter.Create(model, smoother ?? FilterKind.Laplace).Smooth(series.Observations, regressors);
        var residuals = Diagnostics.Residuals(model, series.Observations, regressors);
        return new StatePaths(result, Filter(series, model, filter), smoothed, residuals);
    }

    public static FilterStep[] Filter(FitSeries series, Model model, FilterKind kind)
    {
        var filter = VolatilityFilter.Create(model, kind);
        return [.. series.Observations.Select((observation, t) =>
            filter.Update(observation, [.. series.Regressors.Values.Select(column => column[t])]))];
    }

    public static double Volatility(Belief belief) => Math.Sqrt(belief.ExpectedVariance);

    public static double Low(Belief belief) => Math.Exp((belief.Mean - BandEdge * Math.Sqrt(belief.Variance)) / 2);

    public static double High(Belief belief) => Math.Exp((belief.Mean + BandEdge * Math.Sqrt(belief.Variance)) / 2);

    public void Write(CsvFile file)
    {
        var (series, model) = (Result.Series, $"{Result.Fit.Model.Parts}");
        foreach (var (t, place) in series.Places.Index())
        {
            var (step, smoothed) = (Filtered[t], Smoothed[t]);
            file.Write(
                series.Symbol, model, place.Seq, place.Time, series.Observations[t].Return,
                step.Filtered.Mean, Math.Sqrt(step.Filtered.Variance), step.Volatility, step.NextVolatility,
                smoothed.Mean, Math.Sqrt(smoothed.Variance), Volatility(smoothed), Low(smoothed), High(smoothed),
                Residuals[t]);
        }
    }

    private static Belief[]? JointMode(FitResult result, Action<string> tell)
    {
        try
        {
            return Smoother.Smooth(result.Fit, result.Series.Observations);
        }
        catch (ArgumentException error)
        {
            tell($"{result.Series.Symbol}: {error.Message} Its paths are those of --smoother laplace.");
            return null;
        }
    }
}
