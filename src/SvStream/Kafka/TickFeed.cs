using Prometheus;
using SvStream.Engine;
using SvStream.Engine.Fitting;
using SvStream.Engine.Records;
using SvStream.Formats;
using SvStream.Hosting;
using SvStream.Kafka.Baskets;
using SvStream.Kafka.Protocol;

namespace SvStream.Kafka;

/// <summary>What the partitions of the topic of ticks share on one instance.</summary>
internal sealed class TickFeed(ServeSettings settings, IFitRunner fits, ServiceLink link, Func<int> partitions)
{
    private const int MostWarnings = 100;

    private readonly SymbolQuota _quota = new(settings.Read.Limits);
    private readonly Dictionary<Shard, TickMachines> _open = [];

    private readonly Counter _scattered = link.Metrics.CreateCounter(
        "svstream_scattered_symbols_total", "Times that a symbol turned up on a second partition of this instance.");

    public ServeSettings Settings => settings;

    public ServiceLink Link => link;

    public MessageReader Reader { get; } = new(settings.Read);

    public IKeyedMachines Open(Shard shard) => _open[shard] = new TickMachines(shard, this);

    public void Close(Shard shard) => _open.Remove(shard);

    public Market NewMarket(Action<Output> emit) => new(settings.For, _quota, fits, emit);

    public BarRelay NewRelay(Shard shard) => new(shard, settings, partitions());

    /// <summary>
    /// Reports a symbol that another partition has too. Each goes on with its own share of the ticks.
    /// </summary>
    public void CheckHome(string symbol, Shard home)
    {
        foreach (var (other, _) in _open.Where(open => open.Key != home && open.Value.Holds(symbol)).Take(1))
        {
            _scattered.Inc();
            if (_scattered.Value <= MostWarnings)
            {
                link.Log.Warning(
                    "{Symbol} is on partitions {First} and {Second}, so it gets two series of estimates, each from a "
                    + "part of its ticks. Key the messages by symbol, with one partitioner, and do not add partitions",
                    symbol, other.Source.Partition, home.Source.Partition);
            }
        }
    }
}
