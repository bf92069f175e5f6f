using MathNet.Numerics.Distributions;
using SvFilter;
using SvFilter.Parts;

namespace SvCalibrator;

/// <summary>Tests of fitted models.</summary>
public static class Diagnostics
{
    /// <summary>
    /// Each return's predictive probability as a standard normal quantile. If the model is right they are independent
    /// and standard normal, whatever the law of its shocks.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="observations">The series.</param>
    /// <param name="regressors">A series for each outside variable in the model's mean.</param>
    public static double[] Residuals(
        Model model, ReadOnlySpan<Observation> observations, IReadOnlyList<IReadOnlyList<double>>? regressors = null)
    {
        var filter = VolatilityFilter.Create(model);
        var residuals = new double[observations.Length];
        for (var t = 0; t < residuals.Length; t++)
        {
            var pit = filter.Update(observations[t], VolatilityFilter.Row(regressors, t)).Pit;
            residuals[t] = Normal.InvCDF(0, 1, Math.Clamp(pit, 1e-16, 1 - 1e-16));
        }

        return residuals;
    }

    /// <summary>Ljung and Box's test that the first autocorrelations are zero.</summary>
    public static TestResult LjungBox(ReadOnlySpan<double> values, int lags)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(lags);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(lags, values.Length);
        var (correlations, n) = (new Autocorrelations(values), (double)values.Length);
        var sum = Enumerable.Range(1, lags).Sum(lag => Math.Pow(correlations.At(lag), 2) / (n - lag));
        return TestResult.ChiSquared(n * (n + 2) * sum, lags);
    }

    /// <summary>Jarque and Bera's test that the skewness and kurtosis are those of a normal law.</summary>
    public static TestResult JarqueBera(ReadOnlySpan<double> values)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(values.Length, 2);
        var sample = values.ToArray();
        var mean = sample.Average();
        double Moment(int order) => sample.Average(value => Math.Pow(value - mean, order));

        var (skewness, excess) = (Moment(3) / Math.Pow(Moment(2), 1.5), Moment(4) / Math.Pow(Moment(2), 2) - 3);
        return TestResult.ChiSquared(sample.Length * (skewness * skewness / 6 + excess * excess / 24), 2);
    }

    /// <summary>
    /// Whether one fit is a special case of another, so that <see cref="LikelihoodRatio"/> can compare them.
    /// </summary>
    public static bool Nests(Fit restricted, Fit full) => Objection(restricted, full) is null;

    /// <summary>
    /// Tests a fit with fewer parts, or with parameters held fixed, against a fuller one of the same series.
    /// </summary>
    /// <exception cref="ArgumentException">They cannot be compared; the message says why.</exception>
    public static TestResult LikelihoodRatio(Fit restricted, Fit full)
    {
        if (Objection(restricted, full) is { } objection)
        {
            throw new ArgumentException(objection);
        }

        var statistic = Math.Max(2 * (full.LogLikelihood - restricted.LogLikelihood), 0);
        var test = TestResult.ChiSquared(statistic, full.FreeCount - restricted.FreeCount);

        // Normal shocks lie on the edge of the t family, where the statistic has one degree less half of the time.
        return full.Model.Parts.Shock.HasDegrees && !restricted.Model.Parts.Shock.HasDegrees
            ? test with { PValue = (test.PValue + TestResult.ChiSquared(statistic, test.Degrees - 1).PValue) / 2 }
            : test;
    }

    private static string? Objection(Fit restricted, Fit full)
    {
        ArgumentNullException.ThrowIfNull(restricted);
        ArgumentNullException.ThrowIfNull(full);
        var (small, large) = (restricted.Model.Parts, full.Model.Parts);
        if (full.Method is not (FitMethod.Laplace or FitMethod.Sml or FitMethod.Grid or FitMethod.Sequential))
        {
            return "A likelihood-ratio test needs maximum likelihood: 'laplace', 'sml', 'grid' or 'sequential'.";
        }

        if ((restricted.Method, restricted.Count, small.HasRange, small.HasVolume)
            != (full.Method, full.Count, large.HasRange, large.HasVolume))
        {
            return "A likelihood-ratio test needs two fits by one method that read the same data.";
        }

        // A part that is left out amounts to holding its parameters at zero.
        bool Holds(KeyValuePair<string, double> held) => small.IndexOf(held.Key) < 0
            ? held.Value == 0
            : restricted.Options.Fixed.Contains(held);

        var shockNests = small.Shock.GetType() == large.Shock.GetType()
            || (large.Shock.HasDegrees && small.Shock is NormalShock or StudentShock);
        return shockNests && small.ParameterNames.All(name => large.IndexOf(name) >= 0)
            && full.Options.Fixed.All(Holds) && restricted.FreeCount < full.FreeCount
            ? null
            : $"The fit of '{small}' is not a special case of the fit of '{large}'.";
    }
}
