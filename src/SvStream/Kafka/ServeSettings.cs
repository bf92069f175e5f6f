using SvStream.Engine.Settings;
using SvStream.Formats;
using SvStream.Kafka.Protocol;

namespace SvStream.Kafka;

/// <summary>What the service does with Kafka.</summary>
/// <param name="Topics">Where ticks come from, and records go.</param>
/// <param name="Policy">When state is saved.</param>
/// <param name="Read">How messages become ticks.</param>
/// <param name="For">Each symbol's settings.</param>
/// <param name="History">The past of new symbols.</param>
internal sealed record ServeSettings(
    Topics Topics,
    StatePolicy Policy,
    ReadSettings Read,
    Func<string, SymbolSettings> For,
    History History)
{
    public IReadOnlyList<BasketSettings> Baskets { get; init; } = [];
}
