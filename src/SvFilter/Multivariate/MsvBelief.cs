namespace SvFilter.Multivariate;

/// <summary>A Gaussian belief about the states of one bar.</summary>
/// <param name="Mean">One value for each state, in the order of <see cref="MsvParameters.Mu"/>.</param>
/// <param name="Covariance">The states' covariance, as an array of rows.</param>
public sealed record MsvBelief(double[] Mean, double[][] Covariance);
