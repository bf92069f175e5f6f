using SvStream.Engine.Records;

namespace SvStream.Kafka;

/// <summary>The topics of one consumer group.</summary>
/// <param name="Group">The group, whose name prefixes the topics that the service writes.</param>
/// <param name="Ticks">The input topic.</param>
/// <param name="Partitions">The partitions of the input topic, if it has to be created.</param>
internal sealed record Topics(string Group, string Ticks, int Partitions)
{
    public string Volatility { get; } = $"{Group}.volatility";

    public string Alerts { get; } = $"{Group}.alerts";

    public string Parameters { get; } = $"{Group}.parameters";

    public string Rejects { get; } = $"{Group}.rejects";

    public string Covariance { get; } = $"{Group}.covariance";

    /// <summary>
    /// Carries closed bars from the members' partitions to their basket's. Only baskets need these two.
    /// </summary>
    public string Bars { get; } = $"{Group}.bars";

    public string State { get; } = $"{Group}.state";

    public IReadOnlyList<string> Outputs => [Volatility, Alerts, Parameters, Rejects];

    /// <summary>The group that reads an input topic.</summary>
    /// <remarks>
    /// Bars have a group of their own. Within one group, the assignor evens out only the sum of both topics'
    /// partitions, and may give one instance all the ticks.
    /// </remarks>
    public string GroupOf(string topic) => topic == Bars ? Bars : Group;

    /// <summary>Where a record goes, and under which key.</summary>
    public (string Topic, string? Key) Route(Output output) => output switch
    {
        Estimate estimate => (Volatility, estimate.Symbol),
        Alert alert => (Alerts, alert.Symbol),
        Calibration calibration => (Parameters, calibration.Symbol),
        Reject reject => (Rejects, reject.Symbol),
        Covariance record => (Covariance, record.Basket),
        BasketCalibration calibration => (Parameters, calibration.Basket),
        _ => throw new ArgumentException($"{output.GetType().Name} has no topic.", nameof(output)),
    };
}
