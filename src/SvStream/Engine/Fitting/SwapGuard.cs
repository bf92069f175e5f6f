using SvCalibrator;
using static System.FormattableString;

namespace SvStream.Engine.Fitting;

/// <summary>What a fit, of a symbol or of a basket, must be to replace the parameters in force.</summary>
internal static class SwapGuard
{
    /// <summary>Beyond this, a step in volatility is routinely a doubling: the mark of a few wild returns.</summary>
    private const double HighestSigma = 1.5;

    /// <summary>Why the fit must not be used, or null.</summary>
    public static string? Objection(Fit fit) =>
        Objection(fit.LogLikelihood, fit.Converged ? null : fit.Reason ?? "", fit.Model.Sigma);

    /// <inheritdoc cref="Objection(Fit)"/>
    public static string? Objection(double logLikelihood, string? failure, double sigma) =>
        !double.IsFinite(logLikelihood) ? "the likelihood is not finite"
        : failure is not null ? $"the fit did not converge: {failure}"
        : sigma > HighestSigma ? Invariant($"sigma is {sigma:G3}, above {HighestSigma}")
        : null;

    /// <summary>
    /// Decides on a sound fit by its log score on the window, beside that of the parameters in force.
    /// </summary>
    public static (bool Accepted, string Reason) Compare(double score, double? toBeat) => (score - toBeat) switch
    {
        _ when !double.IsFinite(score) => (false, "its score on the window is not finite"),
        null => (true, "it is sound, and no fit of this model is in force"),
        < 0 and var gain => (false, Invariant($"it predicts the window worse, by {-gain:G3} in log score")),
        var gain => (true, Invariant($"it predicts the window better, by {gain:G3} in log score")),
    };
}
