using MathNet.Numerics;

namespace SvCalibrator.Backtesting;

/// <summary>
/// Losses of forecasts, and tests of them. A test gives its p-value, or NaN if there is too little to test.
/// </summary>
public static class ForecastTests
{
    /// <summary>
    /// log v + y²/v for the predicted variance v. Lower is better, and the true variance is best on average although
    /// y² is a noisy measure of it (Patton 2011). Only differences are free of the returns' unit.
    /// </summary>
    public static double Qlike(double value, double variance) => Math.Log(variance) + value * value / variance;

    /// <summary>Tests that a value at risk is hit at the stated rate (Kupiec 1995).</summary>
    public static double Kupiec(ReadOnlySpan<bool> hits, double rate) =>
        hits.IsEmpty ? double.NaN : ChiSquareTail(CoverageRatio(hits, rate), 1);

    /// <summary>
    /// Tests conditional coverage: that hits come at the stated rate, whether or not the bar before was a hit
    /// (Christoffersen 1998).
    /// </summary>
    public static double Christoffersen(ReadOnlySpan<bool> hits, double rate)
    {
        if (hits.Length < 2)
        {
            return double.NaN;
        }

        var counts = new int[2, 2];
        for (var t = 1; t < hits.Length; t++)
        {
            counts[hits[t - 1] ? 1 : 0, hits[t] ? 1 : 0]++;
        }

        var markov = BestLogLikelihood(counts[0, 1], counts[0, 0]) + BestLogLikelihood(counts[1, 1], counts[1, 0]);
        var independent = BestLogLikelihood(counts[0, 1] + counts[1, 1], counts[0, 0] + counts[1, 0]);
        return ChiSquareTail(CoverageRatio(hits, rate) + 2 * (markov - independent), 2);
    }

    /// <summary>
    /// Tests, on both sides, that the differences between two forecasters' losses have the mean zero (Diebold and
    /// Mariano 1995). The variance is Newey and West's, with ⌊∛n⌋ lags.
    /// </summary>
    public static double DieboldMariano(ReadOnlySpan<double> differences)
    {
        var n = differences.Length;
        var mean = 0.0;
        foreach (var difference in differences)
        {
            mean += difference / n;
        }

        var lags = (int)(Math.Cbrt(n) + 1e-9);
        var variance = 0.0;
        for (var lag = 0; lag <= lags; lag++)
        {
            var sum = 0.0;
            for (var t = lag; t < n; t++)
            {
                sum += (differences[t] - mean) * (differences[t - lag] - mean);
            }

            variance += (lag == 0 ? 1 : 2 * (1 - lag / (lags + 1.0))) * sum / n;
        }

        return variance > 0 ? ChiSquareTail(n * mean * mean / variance, 1) : double.NaN;
    }

    private static double CoverageRatio(ReadOnlySpan<bool> hits, double rate)
    {
        if (!(rate is > 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(nameof(rate), rate, "The rate must lie between 0 and 1.");
        }

        var count = hits.Count(true);
        var misses = hits.Length - count;
        return 2 * (BestLogLikelihood(count, misses) - count * Math.Log(rate) - misses * Math.Log(1 - rate));
    }

    private static double BestLogLikelihood(double hits, double misses) => hits == 0 || misses == 0
        ? 0
        : hits * Math.Log(hits / (hits + misses)) + misses * Math.Log(misses / (hits + misses));

    private static double ChiSquareTail(double statistic, int degrees) => degrees == 1
        ? SpecialFunctions.Erfc(Math.Sqrt(Math.Max(statistic, 0) / 2))
        : Math.Exp(-Math.Max(statistic, 0) / 2);
}
