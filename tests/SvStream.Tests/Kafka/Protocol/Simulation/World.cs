using System.Text;
using SvStream.Kafka.Protocol;

namespace SvStream.Tests.Kafka.Protocol.Simulation;

/// <summary>The brokers of a simulation: the topics, the group's offsets and owners, the clock, and chance.</summary>
internal sealed class World(int seed, int partitions) : TimeProvider
{
    public const string Topic = "ticks";

    private long _now;

    public Random Random { get; } = new(seed);

    public List<byte[]>[] Input { get; } = [.. Enumerable.Range(0, partitions).Select(_ => new List<byte[]>())];

    public List<StateMessage>[] State { get; } =
        [.. Enumerable.Range(0, partitions).Select(_ => new List<StateMessage>())];

    public long[] StateEnds { get; } = new long[partitions];

    public long[] Committed { get; } = new long[partitions];

    public SimulatedBroker?[] Owners { get; } = new SimulatedBroker?[partitions];

    public List<string> Outputs { get; } = [];

    public long StateBytes { get; private set; }

    /// <summary>The chance that an instance dies at any one call to its broker.</summary>
    public double CrashChance { get; set; }

    public bool IsAllCommitted => Committed.SequenceEqual(Input.Select(messages => (long)messages.Count));

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => _now;

    public override DateTimeOffset GetUtcNow() => DateTimeOffset.UnixEpoch.AddTicks(_now);

    public void Pass(TimeSpan span) => _now += span.Ticks;

    public bool Happens(double chance) => Random.NextDouble() < chance;

    public void Publish(int partition, string message) => Input[partition].Add(Encoding.UTF8.GetBytes(message));

    public long AppendState(int partition, string key, byte[]? value)
    {
        StateBytes += key.Length + (value?.Length ?? 0);
        State[partition].Add(new StateMessage(StateEnds[partition], key, value));
        return StateEnds[partition]++;
    }

    /// <summary>Compacts the records before an offset, as a broker does with its closed segments.</summary>
    public void Compact(int partition, long before, bool dropTombstones)
    {
        var latest = State[partition].Where(message => message.Offset < before)
            .GroupBy(message => message.Key).ToDictionary(key => key.Key, key => key.Last().Offset);
        State[partition].RemoveAll(message =>
            message.Offset < before
            && (message.Offset < latest[message.Key] || (dropTombstones && message.Value is null)));
    }
}
