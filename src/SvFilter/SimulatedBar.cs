namespace SvFilter;

/// <summary>One simulated bar, with the truth behind it.</summary>
/// <param name="Observation">The return, with a range and a volume if the model has those parts.</param>
/// <param name="LogVariance">The true h.</param>
/// <param name="PathVariance">
/// The variance of the price's path within the bar: exp(h) times a t shock's mixing variable.
/// </param>
public readonly record struct SimulatedBar(Observation Observation, double LogVariance, double PathVariance)
{
    /// <summary>The return.</summary>
    public double Return => Observation.Return;
}
