namespace SvCalibrator;

/// <summary>
/// Removes the mean and first autocorrelation from returns by least squares, R[t] = a + b·R[t−1] + y[t], as Shimada and
/// Tsukuda (2004) do before they fit (equation 30).
/// </summary>
public sealed class Prewhitening
{
    private const int Lags = 12;

    private Prewhitening(double[] returns)
    {
        var (before, after) = (returns[..^1], returns[1..]);
        var (meanBefore, meanAfter) = (before.Average(), after.Average());
        var spread = before.Sum(x => (x - meanBefore) * (x - meanBefore));
        if (!(spread > 0 && double.IsFinite(spread + meanAfter)))
        {
            throw new ArgumentException("Pre-whitening needs finite returns that are not all the same.");
        }

        Slope = before.Zip(after, (x, y) => (x - meanBefore) * (y - meanAfter)).Sum() / spread;
        Intercept = meanAfter - Slope * meanBefore;
        double[] residuals = [.. before.Zip(after, (x, y) => y - Intercept - Slope * x)];
        Residuals = [returns[0] - meanBefore, .. residuals];

        // An estimate's error is a weighted sum of the residuals, and White's variance the sum of those terms' squares.
        double Error(Func<double, double> weight) =>
            Math.Sqrt(before.Zip(residuals, (x, y) => weight(x) * y).Sum(z => z * z));
        SlopeError = Error(x => (x - meanBefore) / spread);
        InterceptError = Error(x => 1.0 / before.Length - meanBefore * (x - meanBefore) / spread);

        var correlations = new Autocorrelations(residuals);
        var n = (double)residuals.Length;
        var sum = Enumerable.Range(1, Lags)
            .Sum(lag => Math.Pow(correlations.At(lag), 2) / correlations.RobustVariance(lag));
        LjungBox = TestResult.ChiSquared((n + 2) / n * sum, Lags);
    }

    /// <summary>a.</summary>
    public double Intercept { get; }

    /// <summary>Its standard error, by White's formula, which allows for changing variance.</summary>
    public double InterceptError { get; }

    /// <summary>b.</summary>
    public double Slope { get; }

    /// <summary>Its standard error, by White's formula.</summary>
    public double SlopeError { get; }

    /// <summary>
    /// The test that twelve autocorrelations of the residuals are zero, corrected for changing variance.
    /// </summary>
    public TestResult LjungBox { get; }

    /// <summary>One residual for each return. The first has no return before it, and only loses the mean.</summary>
    public IReadOnlyList<double> Residuals { get; }

    /// <summary>Runs the regression.</summary>
    /// <exception cref="ArgumentException">The returns are too few, constant or not finite.</exception>
    public static Prewhitening Of(ReadOnlySpan<double> returns) => returns.Length >= Calibrator.FewestReturns
        ? new Prewhitening(returns.ToArray())
        : throw new ArgumentException(
            $"Pre-whitening needs at least {Calibrator.FewestReturns} returns, but there are {returns.Length}.");
}
