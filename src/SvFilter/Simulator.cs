using SvFilter.Numerics;

namespace SvFilter;

/// <summary>
/// Draws bars, and ticks within them, from a model. A seed gives the same draws on every version of .NET.
/// </summary>
public sealed class Simulator
{
    private readonly RandomSource _returns;

    // With streams of their own, ranges, volumes and ticks do not change the returns that a seed gives.
    private readonly RandomSource _details;
    private readonly RandomSource _ticks;
    private double _previous;

    /// <summary>Starts from a draw of the model's stationary law.</summary>
    public Simulator(Model model, long seed)
    {
        Model = model;
        (_returns, _details, _ticks) = (new(seed), new(seed, 1), new(seed, 2));
        LogVariance = model.Mu + Math.Sqrt(model.Stationary.Variance) * _returns.Normal();
    }

    /// <summary>The model of the bars to come. Setting it leaves the log variance where it is.</summary>
    public Model Model
    {
        get;
        set => field = value ?? throw new ArgumentNullException(nameof(value));
    }

    /// <summary>The next bar's h. Add to it to shock the market.</summary>
    public double LogVariance { get; set; }

    /// <summary>Draws the next bar.</summary>
    /// <param name="regressors">Its outside variables, if the model's mean has any. Left out, they are 0.</param>
    public SimulatedBar Next(ReadOnlySpan<double> regressors = default)
    {
        var (model, h) = (Model, LogVariance);
        if (!regressors.IsEmpty && regressors.Length != model.Parts.RegressorCount)
        {
            throw new ArgumentException($"The model has {model.Parts.RegressorCount} regressors.", nameof(regressors));
        }

        var z = model.Parts.Shock.Draw(_returns, model.Density.ShockConstants);
        z = double.IsNaN(z) ? model.ShockLaw.Quantile(_returns.Uniform()) : z;
        var volatility = Math.Exp(h / 2);
        var variance = volatility * volatility;
        _previous = model.Location(_previous, regressors) + model.Premium * variance + volatility * z;

        var push = model.Rho == 0 ? 0 : model.Sigma * model.Rho * model.Density.Feedback(z).Value;
        LogVariance = model.Mu + model.Phi * (h - model.Mu) + push + Math.Sqrt(model.StepVariance) * _returns.Normal();

        var pathVariance = variance * DrawMixing(z);
        var range = model.Parts.HasRange
            ? pathVariance * model["rangeScale"] * _details.Gamma(model["rangeShape"]) / model["rangeShape"]
            : 0;
        var volume = model.Parts.HasVolume
            ? model["muV"] * variance + model["sigmaV"] * volatility * _details.Normal()
            : 0;
        return new SimulatedBar(new Observation(_previous, range, 0, volume), h, pathVariance);
    }

    /// <summary>Draws the next bars, and keeps only what can be observed.</summary>
    public Observation[] Observations(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        var observations = new Observation[count];
        for (var i = 0; i < count; i++)
        {
            observations[i] = Next().Observation;
        }

        return observations;
    }

    /// <summary>Draws evenly spaced ticks within a bar, as a Brownian bridge.</summary>
    /// <param name="bar">The bar.</param>
    /// <param name="path">
    /// Receives each tick's log price less the previous close's. The last is the bar's return.
    /// </param>
    public void Ticks(SimulatedBar bar, Span<double> path)
    {
        var position = 0.0;
        for (var i = 0; i < path.Length; i++)
        {
            var left = path.Length - i;
            var deviation = Math.Sqrt(bar.PathVariance / path.Length * (left - 1) / left);
            position = left == 1 ? bar.Return : position + (bar.Return - position) / left + deviation * _ticks.Normal();
            path[i] = position;
        }
    }

    /// <summary>
    /// Given a t shock z, its mixing variable is inverse gamma with shape (nu + 1)/2 and scale (nu − 2 + z²)/2.
    /// </summary>
    private double DrawMixing(double z)
    {
        if (!Model.Parts.Shock.HasDegrees)
        {
            return 1;
        }

        var nu = Model.Values[ModelParts.ShockIndex];
        return (nu - 2 + z * z) / (2 * _details.Gamma((nu + 1) / 2));
    }
}
