namespace SvFilter.Multivariate;

/// <summary>The sequential Laplace filter of Shimada and Tsukuda's appendix A, with the skew correction.</summary>
/// <remarks>An update allocates nothing. One filter serves one thread.</remarks>
public sealed class MsvFilter
{
    private readonly BarPosterior _posterior;
    private readonly double[] _mean;
    private readonly Square _covariance;
    private readonly Square _scratch;

    /// <summary>Starts from the belief about the bar before the first, by default the stationary law.</summary>
    /// <exception cref="ArgumentException">The belief does not fit the model.</exception>
    public MsvFilter(MsvModel model, MsvBelief? belief = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        Model = model;
        (_mean, _covariance) = model.Unpack(belief ?? model.Stationary);
        _scratch = new(_mean.Length);
        _posterior = new(model.CreateLaw(), _mean.Length);
    }

    /// <summary>The model in force.</summary>
    public MsvModel Model { get; }

    /// <summary>The belief about the latest bar, given the returns so far. It is the filter's whole state.</summary>
    public MsvBelief Belief => new([.. _mean], _covariance.ToRows());

    /// <summary>Takes in one bar's returns, with NaN for any that is missing.</summary>
    /// <returns>The log density of the returns that are there, as predicted before the bar.</returns>
    /// <exception cref="ArgumentException">There is not one return for each series, or one is infinite.</exception>
    public double Update(ReadOnlySpan<double> returns)
    {
        var infinite = returns.Contains(double.PositiveInfinity) || returns.Contains(double.NegativeInfinity);
        if (returns.Length != Model.Series || infinite)
        {
            throw new ArgumentException($"A bar needs {Model.Series} returns, each finite or NaN.", nameof(returns));
        }

        Model.States.Advance(_mean, _covariance, _scratch);
        return _posterior.Update(returns, _mean, _covariance);
    }

    /// <summary>The belief about each bar given all of them, from the filter's beliefs: (A.12)–(A.15).</summary>
    public static IReadOnlyList<MsvBelief> Smooth(MsvModel model, IReadOnlyList<MsvBelief> filtered)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(filtered);
        var smoothed = filtered.ToArray();
        for (var t = smoothed.Length - 2; t >= 0; t--)
        {
            var (mean, covariance) = model.Unpack(filtered[t]);
            var (nextMean, nextCovariance) = model.Unpack(model.Predict(filtered[t]));
            var gain = covariance * model.States.Transition.Transposed * nextCovariance.Inverse(out _);
            gain.AddTimes([.. smoothed[t + 1].Mean.Zip(nextMean, (later, predicted) => later - predicted)], mean);
            covariance.Add(gain * (Square.Of(smoothed[t + 1].Covariance) - nextCovariance) * gain.Transposed);
            smoothed[t] = new(mean, covariance.ToRows());
        }

        return smoothed;
    }
}
