using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using SvCalibrator;
using SvStream.Fits;

namespace SvStream.Reports;

/// <summary>One symbol's section in the page of <c>fit</c>. The charts are of its best model.</summary>
internal static class FitReport
{
    private const int Lags = 30;

    /// <param name="page">The page.</param>
    /// <param name="results">One for each model.</param>
    /// <param name="paths">Likewise; or none, to leave out the charts.</param>
    public static void Add(Page page, IReadOnlyList<FitResult> results, IReadOnlyList<StatePaths> paths)
    {
        var best = FitTables.Best(results);
        var (series, model) = (best.Series, best.Fit.Model);
        var typical = StatePaths.Volatility(model.Stationary);
        page.Section(series.Symbol);
        page.Cards(
            (results.Count > 1 ? "Best model" : "Model", $"{model.Parts}"),
            ("Returns", Figure.Count(best.Fit.Count)),
            ("Long-run volatility a bar", Figure.Significant(typical, 3)),
            ("Half-life of a shock", $"{Figure.Significant(Math.Log(0.5) / Math.Log(Math.Abs(model.Phi)), 3)} bars"));
        if (results.Count > 1)
        {
            page.Table(FitTables.Comparison(results));
        }

        page.Table(FitTables.Estimates(best));
        if (paths.FirstOrDefault(each => each.Result == best) is { } own)
        {
            var times = Array.ConvertAll(series.Places, place => place.Time);
            page.Chart(Volatility(own) with { Times = times });
            page.Chart(Returns(own) with { Times = times });
            page.Chart(Quantiles(own.Residuals));
            page.Chart(Autocorrelations(own));
        }

        if (paths.Count > 0 && best.Fit.Posterior is { } posterior)
        {
            foreach (var name in model.Parts.ParameterNames.Except(best.Fixed))
            {
                page.Chart(Histogram(name, posterior));
                page.Chart(new Chart($"Draws of {name}", new Trace("", posterior.Draws(name), 0)) { Half = true });
            }
        }

        foreach (var other in results.Where(each => each != best))
        {
            page.Table(FitTables.Estimates(other));
        }
    }

    private static Chart Volatility(StatePaths paths) => new(
        "Volatility of one bar",
        new Trace("90% band", Array.ConvertAll(paths.Smoothed, StatePaths.High), 0, TraceShape.Band)
        {
            Low = Array.ConvertAll(paths.Smoothed, StatePaths.Low),
        },
        new Trace("filtered", Array.ConvertAll(paths.Filtered, step => step.Volatility), Trace.Grey),
        new Trace("smoothed", Array.ConvertAll(paths.Smoothed, StatePaths.Volatility), 0))
    {
        Note = "The filtered path uses the bars up to each time. The smoothed path and its band use them all.",
    };

    private static Chart Returns(StatePaths paths)
    {
        var reach = Array.ConvertAll(paths.Smoothed, belief => 2 * StatePaths.Volatility(belief));
        return new Chart(
            "Returns",
            new Trace("return", Array.ConvertAll(paths.Result.Series.Observations, each => each.Return), Trace.Grey),
            new Trace("twice the smoothed volatility", reach, 0, TraceShape.Band) { Low = [.. reach.Select(x => -x)] });
    }

    private static Chart Quantiles(double[] residuals)
    {
        var normal = residuals.Select((_, rank) => Normal.InvCDF(0, 1, (rank + 0.5) / residuals.Length)).ToArray();
        return new Chart(
            "Residuals against normal quantiles",
            new Trace("normal", normal, Trace.Grey) { Positions = normal },
            new Trace("residuals", [.. residuals.Order()], 0, TraceShape.Dots) { Positions = normal })
        {
            Half = true,
            Note = "Under the right model the dots follow the line. Ends that bend outwards are tails that it misses.",
        };
    }

    private static Chart Autocorrelations(StatePaths paths)
    {
        var lags = Math.Min(Lags, paths.Residuals.Length / 4);
        var positions = Enumerable.Range(1, lags).Select(lag => (double)lag).ToArray();
        var chance = 1.96 / Math.Sqrt(paths.Residuals.Length);
        return new Chart(
            "Autocorrelation of squares, by lag",
            OfSquares("returns", paths.Result.Series.Observations.Select(each => each.Return), Trace.Grey),
            OfSquares("residuals", paths.Residuals, 0))
        {
            Half = true,
            Rules = [-chance, chance],
            Note = "The model has caught the clustering if the residuals stay between the dashed lines.",
        };

        Trace OfSquares(string name, IEnumerable<double> values, int colour)
        {
            var squares = values.Select(value => value * value).ToArray();
            var heights = Enumerable.Range(1, lags)
                .Select(lag => Correlation.Pearson(squares.Skip(lag), squares.SkipLast(lag)));
            return new Trace(name, [.. heights], colour, TraceShape.Bars) { Positions = positions };
        }
    }

    private static Chart Histogram(string name, Posterior posterior)
    {
        const int Bins = 40;
        var draws = posterior.Draws(name);
        var (low, high) = (draws.Quantile(0.001), draws.Quantile(0.999));
        var width = (high - low) / Bins;
        var heights = new double[Bins];
        foreach (var draw in draws.Where(draw => draw >= low && draw < high))
        {
            heights[Math.Min((int)((draw - low) / width), Bins - 1)] += 1 / (width * draws.Count);
        }

        var middles = Enumerable.Range(0, Bins).Select(bin => low + (bin + 0.5) * width).ToArray();
        return new Chart($"Posterior of {name}", new Trace("", heights, 0, TraceShape.Bars) { Positions = middles })
        {
            Half = true,
        };
    }
}
