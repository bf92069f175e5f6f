using SvCalibrator;
using SvStream.Engine.Records;

namespace SvStream.Fits;

/// <summary>What <c>fit</c> finds for one symbol and one model. docs/fit.md defines the record.</summary>
/// <param name="Series">What was fitted.</param>
/// <param name="Fit">The estimates.</param>
/// <param name="Seconds">The time of the fit with its standard errors.</param>
internal sealed record FitResult(FitSeries Series, Fit Fit, double Seconds) : Output
{
    /// <summary>The parameters that were held, and not estimated.</summary>
    public required IReadOnlyList<string> Fixed { get; init; }

    /// <summary>
    /// The mean log predictive density of the returns alone, which compares across all models and methods.
    /// </summary>
    public required double LogScore { get; init; }

    public required ResidualTests Residuals { get; init; }

    /// <summary>Tests of this fit against each larger one that contains it.</summary>
    public IReadOnlyList<(string Against, TestResult Test)> LikelihoodRatios { get; init; } = [];
}

/// <summary>
/// Tests that the standardised residuals are independent and normal, as they are under the right model.
/// </summary>
/// <param name="LjungBox">Of the residuals: is the mean right?</param>
/// <param name="LjungBoxSquares">Of their squares: is the variance right?</param>
/// <param name="JarqueBera">Of their shape.</param>
internal sealed record ResidualTests(TestResult LjungBox, TestResult LjungBoxSquares, TestResult JarqueBera)
{
    /// <summary>As in the tables of Koopman and Hol Uspensky (2002).</summary>
    public const int Lags = 12;

    public static ResidualTests Of(double[] residuals) => new(
        Diagnostics.LjungBox(residuals, Lags),
        Diagnostics.LjungBox(Array.ConvertAll(residuals, value => value * value), Lags),
        Diagnostics.JarqueBera(residuals));
}
