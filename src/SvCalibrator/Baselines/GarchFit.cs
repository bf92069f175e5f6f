namespace SvCalibrator.Baselines;

/// <summary>The best GARCH that a search found.</summary>
/// <param name="Parameters">In the unit of the returns.</param>
/// <param name="LogLikelihood">Of all the returns, starting from a variance equal to their mean square.</param>
/// <param name="Converged">Whether the gradient there is zero.</param>
public sealed record GarchFit(GarchParameters Parameters, double LogLikelihood, bool Converged);
