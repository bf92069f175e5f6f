using SvFilter;

namespace SvCalibrator;

/// <summary>How to fit. Values of parameters are in the unit of the returns.</summary>
public sealed record FitOptions
{
    /// <summary>The estimator.</summary>
    public FitMethod Method { get; init; }

    /// <summary>
    /// The filter of <see cref="FitMethod.Sequential"/>: the corrected Laplace filter or the published one.
    /// </summary>
    public FilterKind Filter { get; init; }

    /// <summary>
    /// A model to start from, such as the last fit's. It may have other parts: shared parameters are taken.
    /// </summary>
    public Model? Start { get; init; }

    /// <summary>
    /// Whether to work out standard errors. <see cref="Calibrator.WithStandardErrors"/> can add them later.
    /// </summary>
    public bool StandardErrors { get; init; } = true;

    /// <summary>The optimiser's limit. A fit is never bounded by time, so its result does not depend on load.</summary>
    public int MaxIterations { get; init; } = 200;

    /// <summary>Parameters to hold at given values.</summary>
    public IReadOnlyDictionary<string, double> Fixed { get; init; } = new Dictionary<string, double>();

    /// <summary>
    /// Limits on parameters, in place of the usual ones. Those of parameters that the model lacks are ignored.
    /// </summary>
    public IReadOnlyDictionary<string, (double Lower, double Upper)> Bounds { get; init; } =
        new Dictionary<string, (double, double)>();

    /// <summary>The outside variables in the mean: one series for each, as long as the returns.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Regressors { get; init; } = [];

    /// <summary>The seed of the methods that simulate.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>
    /// How many paths <see cref="FitMethod.Sml"/> draws (by default 256, with the antithetic ones), or how many draws
    /// <see cref="FitMethod.Mcmc"/> keeps (by default 10,000, after a tenth as many more that it discards).
    /// </summary>
    public int? Draws { get; init; }

    /// <summary>
    /// The priors of <see cref="FitMethod.Mcmc"/>, by the parameter's name; <c>sigma2</c> names the square of sigma. A
    /// parameter without one has a flat prior between the bounds of a fit; for sigma, flat in its logarithm.
    /// </summary>
    public IReadOnlyDictionary<string, Prior> Priors { get; init; } = new Dictionary<string, Prior>();

    /// <summary>
    /// Makes <see cref="FitMethod.Qml"/> estimate the noise's variance, as Breidt and Carriquiry's QML0 does.
    /// </summary>
    internal bool FreeNoise { get; init; }
}
