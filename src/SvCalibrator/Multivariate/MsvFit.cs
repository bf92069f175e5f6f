using SvFilter.Multivariate;

namespace SvCalibrator.Multivariate;

/// <summary>The best model that a search found.</summary>
/// <param name="Model">The model. A factor model's first loading is 1, as in Yu's notes.</param>
/// <param name="Bars">The number of bars that were fitted.</param>
/// <param name="LogLikelihood">The joint Laplace approximation; minus infinity if it has no value anywhere.</param>
/// <param name="FreeParameters">The number of parameters that were estimated.</param>
/// <param name="Failure">Why the model is not known to be a maximum, or null if it is.</param>
public sealed record MsvFit(MsvModel Model, int Bars, double LogLikelihood, int FreeParameters, string? Failure)
{
    /// <summary>Whether the search ended at a maximum.</summary>
    public bool Converged => Failure is null;

    /// <summary>Akaike's information criterion.</summary>
    public double Aic => 2 * (FreeParameters - LogLikelihood);

    /// <summary>From the observed information; null if not asked for, or if that is not positive definite.</summary>
    public MsvParameters? StandardErrors { get; init; }

    /// <summary>For a model with spillover that was fitted from cold, the test that there is none.</summary>
    public GrangerTest? Granger { get; init; }
}

/// <summary>The likelihood-ratio test that no series' volatility Granger-causes another's.</summary>
/// <param name="Statistic">Twice the gain in log likelihood over the same model without spillover.</param>
/// <param name="DegreesOfFreedom">The number of spillover coefficients.</param>
/// <param name="PValue">The chance of so large a statistic without spillover, by the chi-square law.</param>
public sealed record GrangerTest(double Statistic, int DegreesOfFreedom, double PValue);
