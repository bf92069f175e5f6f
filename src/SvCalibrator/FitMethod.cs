namespace SvCalibrator;

/// <summary>How parameters are estimated.</summary>
public enum FitMethod
{
    /// <summary>Maximum likelihood by the joint Laplace approximation (Skaug and Yu): fast, and nearly exact.</summary>
    Laplace,

    /// <summary>Simulated maximum likelihood, by importance sampling from the Laplace density.</summary>
    Sml,

    /// <summary>The numerically exact likelihood, from the grid filter.</summary>
    Grid,

    /// <summary>The likelihood from a Laplace filter's prediction errors (Shimada and Tsukuda).</summary>
    Sequential,

    /// <summary>The Kalman quasi-likelihood of log squared returns.</summary>
    Qml,

    /// <summary>The same after Breidt and Carriquiry's transform, which is robust to returns near zero.</summary>
    Qml1,

    /// <summary>
    /// Breidt and Carriquiry's two-step form, which transforms each return at its own smoothed variance.
    /// </summary>
    Qml2,

    /// <summary>Posterior means from Skaug and Yu's integration sampler.</summary>
    Mcmc,
}
