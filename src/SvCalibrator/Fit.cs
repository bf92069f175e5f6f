using SvFilter;

namespace SvCalibrator;

/// <summary>A fitted model. If it has not converged, it is the best that was found.</summary>
public sealed record Fit
{
    internal Fit(Model model, FitOptions options)
    {
        Model = model;

        // The caller may go on to change its dictionary.
        Options = options with { Fixed = options.Fixed.ToDictionary() };
    }

    /// <summary>The model at the estimates, in the unit of the returns.</summary>
    public Model Model { get; internal init; }

    /// <summary>The estimator.</summary>
    public FitMethod Method => Options.Method;

    /// <summary>The number of returns.</summary>
    public int Count { get; internal init; }

    /// <summary>Whether the gradient vanishes at the estimates, bounds apart.</summary>
    public bool Converged => Reason is null;

    /// <summary>Why the fit has not converged, or null.</summary>
    public string? Reason { get; internal init; }

    /// <summary>
    /// The log likelihood of all that the model reads, ranges and volumes included. For the quasi-likelihood methods it
    /// is that of the transformed returns, and compares with no other. It is minus infinity if it has no value.
    /// </summary>
    public double LogLikelihood { get; internal init; }

    /// <summary>Akaike's information criterion. Lower is better.</summary>
    public double Aic => 2 * FreeCount - 2 * LogLikelihood;

    /// <summary>Schwarz's information criterion. Lower is better.</summary>
    public double Bic => Math.Log(Count) * FreeCount - 2 * LogLikelihood;

    /// <summary>The estimates, in the order of the model's parameters.</summary>
    public IReadOnlyList<ParameterEstimate> Estimates { get; internal init; } = [];

    /// <summary>
    /// The standard error of the log likelihood that is due to simulation, for <see cref="FitMethod.Sml"/>.
    /// </summary>
    public double? MonteCarloError { get; internal init; }

    /// <summary>The chain of <see cref="FitMethod.Mcmc"/>, whose means are the estimates.</summary>
    public Posterior? Posterior { get; internal init; }

    internal FitOptions Options { get; }

    /// <summary>The estimates on the free scale, for standardised returns.</summary>
    internal double[] Point { get; init; } = [];

    /// <summary>Their covariance on that scale, with zeros for those that have none.</summary>
    internal double[,]? Covariance { get; init; }

    internal int FreeCount => Estimates.Count - Options.Fixed.Count;

    /// <summary>One parameter's estimate.</summary>
    /// <exception cref="ArgumentException">The model has no such parameter.</exception>
    public ParameterEstimate this[string name] => Estimates[Model.Find(Model.Parts, name)];
}
