using SvCalibrator;

namespace SvStream.Engine.Fitting;

/// <summary>What a fit must be before it may even be compared with the parameters in force.</summary>
internal static class SwapGuard
{
    /// <summary>Beyond this, a step in volatility is routinely a doubling: the mark of a few wild returns.</summary>
    private const double HighestSigma = 1.5;

    /// <summary>Why the fit must not be used, or null.</summary>
    public static string? Objection(Fit fit) =>
        !double.IsFinite(fit.LogLikelihood) ? "the likelihood is not finite"
        : !fit.Converged ? $"the fit did not converge: {fit.Reason}"
        : fit.Model.Sigma > HighestSigma ? FormattableString.Invariant($"sigma is {fit.Model.Sigma:G3}, above {HighestSigma}")
        : null;
}
