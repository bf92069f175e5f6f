using MathNet.Numerics;

namespace SvCalibrator;

/// <summary>The outcome of a test whose statistic is asymptotically chi-squared.</summary>
/// <param name="Statistic">The statistic.</param>
/// <param name="Degrees">Its degrees of freedom.</param>
/// <param name="PValue">The probability of a larger one if the null hypothesis holds.</param>
public sealed record TestResult(double Statistic, int Degrees, double PValue)
{
    internal static TestResult ChiSquared(double statistic, int degrees) => new(
        statistic,
        degrees,
        !double.IsFinite(statistic) ? double.NaN
        : statistic <= 0 ? 1
        : degrees == 0 ? 0
        : SpecialFunctions.GammaUpperRegularized(degrees / 2.0, statistic / 2));
}
