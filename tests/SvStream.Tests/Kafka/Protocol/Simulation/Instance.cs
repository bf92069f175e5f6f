using Serilog;
using SvStream.Kafka.Protocol;

namespace SvStream.Tests.Kafka.Protocol.Simulation;

/// <summary>The worker that <c>serve</c> runs, on a simulated broker.</summary>
internal sealed class Instance : IDisposable
{
    private readonly World _world;

    public Instance(
        World world,
        Func<Shard, IKeyedMachines> open,
        StatePolicy policy,
        Disorder disorder = Disorder.None,
        ILogger? log = null)
    {
        _world = world;
        Broker = new SimulatedBroker(world, disorder);
        var context = new Context(Broker, policy, log ?? Serilog.Core.Logger.None, world, world.Random);
        Worker = new Worker([new Feed("ticks", World.Topic, open)], context);
    }

    public SimulatedBroker Broker { get; }

    public Worker Worker { get; }

    /// <summary>The turns for which it stays stopped, as by SIGSTOP.</summary>
    public int PausedFor { get; set; }

    public void Step()
    {
        _world.Pass(TimeSpan.FromMilliseconds(_world.Random.Next(1, 40)));
        Broker.Deliver();
        Worker.Step();
    }

    public void RunFor(TimeSpan span)
    {
        var end = _world.GetUtcNow() + span;
        RunUntil(() => _world.GetUtcNow() >= end);
    }

    /// <summary>Runs until all input is committed and nothing is being saved.</summary>
    public void Settle() => RunUntil(() =>
        Worker.Shards.Count(shard => shard is { IsRestored: true, IsSaving: false }) == _world.Input.Length
        && _world.IsAllCommitted);

    public void Dispose()
    {
        Broker.Fence();
        Worker.Dispose();
    }

    private void RunUntil(Func<bool> done)
    {
        for (var steps = 0; !done(); steps++)
        {
            Assert.True(steps < 1_000_000, "The worker makes no progress.");
            Step();
        }
    }
}
