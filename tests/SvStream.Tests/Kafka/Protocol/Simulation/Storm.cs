using SvStream.Kafka.Protocol;

namespace SvStream.Tests.Kafka.Protocol.Simulation;

/// <summary>
/// A seeded run in which instances crash, pause, stop and rebalance, while the state topic is compacted.
/// </summary>
/// <param name="seed">Decides everything that happens.</param>
/// <param name="messages">The input, each with its partition, 0 or 1.</param>
/// <param name="machines">Gives a new instance its means to make a partition's machines.</param>
internal sealed class Storm(
    int seed, IReadOnlyList<(int Partition, string Text)> messages, Func<Func<Shard, IKeyedMachines>> machines)
{
    private const int Partitions = 2;

    private readonly World _world = new(seed, Partitions);
    private readonly List<SimulatedBroker> _dead = [];
    private readonly Instance[] _instances = new Instance[2];

    public Disorder Disorder { get; init; }

    public StatePolicy Policy { get; init; } =
        new() { SaveEvery = TimeSpan.FromSeconds(0.5), EvictAfter = TimeSpan.FromSeconds(3) };

    public int Crashes { get; private set; }

    /// <summary>The outputs of one instance that nothing disturbs.</summary>
    public HashSet<string> Calm()
    {
        var world = new World(seed, Partitions);
        messages.ToList().ForEach(message => world.Publish(message.Partition, message.Text));
        using var instance = new Instance(world, machines(), Policy with { EvictAfter = TimeSpan.FromDays(1) });
        instance.Settle();
        Assert.Equal(world.Outputs.Count, world.Outputs.Distinct().Count());
        return [.. world.Outputs];
    }

    /// <summary>
    /// The distinct outputs. The last tenth of the input goes to a new instance, to try the final state.
    /// </summary>
    public HashSet<string> Rage()
    {
        var unsent = new Queue<(int Partition, string Text)>(messages);
        _world.CrashChance = 0.001 + (0.01 * _world.Random.NextDouble() * _world.Random.NextDouble());
        (_instances[0], _instances[1]) = (Start(), Start());
        while (unsent.Count > messages.Count / 10)
        {
            if (_world.Happens(0.15))
            {
                var (partition, text) = unsent.Dequeue();
                _world.Publish(partition, text);
            }

            Disturb();
            Turn(_world.Random.Next(_instances.Length));
        }

        _world.CrashChance = 0;
        Array.ForEach(_instances, instance => instance.Dispose());
        unsent.ToList().ForEach(message => _world.Publish(message.Partition, message.Text));
        using var last = Start();
        last.Settle();
        return [.. _world.Outputs];
    }

    private Instance Start() => new(_world, machines(), Policy, Disorder);

    private void Turn(int index)
    {
        var instance = _instances[index];
        if (instance.PausedFor-- > 0)
        {
            return;
        }

        try
        {
            instance.Step();
            if (_world.Happens(0.001))
            {
                instance.Worker.Drain();
                Replace(index);
            }
        }
        catch (CrashException)
        {
            Crashes++;
            Replace(index);
        }
    }

    private void Replace(int index)
    {
        _instances[index].Dispose();
        _dead.Add(_instances[index].Broker);
        _instances[index] = Start();
    }

    private void Disturb()
    {
        var victim = _instances[_world.Random.Next(_instances.Length)];
        var partition = _world.Random.Next(Partitions);
        if (_world.Happens(0.004))
        {
            victim.PausedFor = _world.Random.Next(20, 150);
            victim.Broker.Fence();
        }

        if (_world.Happens(0.005))
        {
            victim.Broker.Wanted = partition;
        }

        if (_world.Happens(0.02))
        {
            // Brokers keep tombstones for a day, which is longer than any restore.
            var unread = _instances.All(instance => instance.Broker.Readers == 0);
            _world.Compact(partition, _world.Random.NextInt64(_world.StateEnds[partition] + 1), dropTombstones: unread);
        }

        // What a dead instance had sent may still arrive, or never.
        if (_dead.Count > 0 && _world.Happens(0.02))
        {
            _dead[0].Deliver();
            _dead.RemoveAt(0);
        }
    }
}
