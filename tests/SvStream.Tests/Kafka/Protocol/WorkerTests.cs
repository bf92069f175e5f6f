using SvStream.Kafka.Protocol;
using SvStream.Kafka.State;
using SvStream.Telemetry;
using SvStream.Tests.Kafka.Protocol.Simulation;

namespace SvStream.Tests.Kafka.Protocol;

public sealed class WorkerTests : IDisposable
{
    private static readonly StatePolicy Policy =
        new() { SaveEvery = TimeSpan.FromSeconds(1), EvictAfter = TimeSpan.FromMinutes(1) };

    private readonly World _world = new(seed: 1, partitions: 1);
    private readonly StringWriter _log = new();
    private Tallies _machines = null!;

    private List<StateMessage> State => _world.State[0];

    [Fact]
    public void An_idle_key_leaves_memory_stays_out_over_a_restart_and_resumes_where_it_was()
    {
        using (var first = Start())
        {
            Feed(first, "a=1", "a=2");
            first.RunFor(TimeSpan.FromSeconds(50));
            Assert.True(_machines.Holds("a"));
            first.RunFor(TimeSpan.FromSeconds(20));
            Assert.False(_machines.Holds("a"));
        }

        using var second = Start();
        second.Settle();
        Assert.False(_machines.Holds("a"));
        Feed(second, "a=3");
        Assert.StartsWith("a 3 ", _world.Outputs[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void A_key_that_finds_no_room_is_refused_and_keeps_its_state()
    {
        Serve("a=1 b=1");
        using (var small = Start(room: 1))
        {
            Feed(small, "a=2 b=2 c=2");
        }

        Serve("b=3");

        Assert.Equal(["a 1", "b 1", "a 2", "b r", "c r", "b 2"], _world.Outputs.Select(output => output[..3]));
    }

    [Fact]
    public void The_compacted_topic_keeps_one_chain_for_each_key_through_many_saves_and_restarts()
    {
        for (var restarts = 0; restarts < 4; restarts++)
        {
            using var instance = Start();
            for (var saves = 0; saves < 30; saves++)
            {
                Feed(instance, "a=1 b=2");
            }
        }

        _world.Compact(0, long.MaxValue, dropTombstones: true);

        Assert.Equal(2, State.Select(message => StateKey.Parse(message.Key)!.Value.Chain).Distinct().Count());
    }

    [Fact]
    public void Quiet_time_does_not_count_while_the_process_is_paused_or_soon_after()
    {
        using var instance = Start();
        instance.RunFor(TimeSpan.FromSeconds(10));
        var before = _machines.QuietTime;
        Assert.InRange(before.TotalSeconds, 8, 10);

        _world.Pass(TimeSpan.FromSeconds(30));
        instance.RunFor(TimeSpan.FromSeconds(12));
        Assert.InRange((_machines.QuietTime - before).TotalSeconds, 0, 0.5);

        instance.RunFor(TimeSpan.FromSeconds(13));
        Assert.InRange((_machines.QuietTime - before).TotalSeconds, 8, 11);
    }

    [Fact]
    public void A_backlog_is_not_live_and_passes_no_quiet_time()
    {
        Enumerable.Range(0, 500).ToList().ForEach(_ => _world.Publish(0, "a=1"));
        using var instance = Start();
        while (_world.Outputs.Count < 450)
        {
            instance.Step();
        }

        Assert.False(instance.Worker.Shards.Single().IsLive);
        Assert.Equal(TimeSpan.Zero, _machines.QuietTime);
        instance.RunFor(TimeSpan.FromSeconds(5));
        Assert.True(instance.Worker.Shards.Single().IsLive);
    }

    [Theory]
    [InlineData("flipped", "'a' in ticks[0] is damaged (its checksum is wrong)")]
    [InlineData("headless", "'a' in ticks[0] is damaged (some of its records are gone)")]
    [InlineData("holed", "'a' in ticks[0] is damaged (some of its records are gone)")]
    [InlineData("gone", "1 of the 2 keys of ticks[0] is gone")]
    [InlineData("newer", "'a' in ticks[0] was saved by a newer version of svstream (format 2)")]
    public void Unusable_state_stops_the_service_until_it_is_told_to_discard_it(string harm, string expected)
    {
        Serve("a=1 b=1", "a=2 b=2", "a=3 b=3");
        Harm(harm, [.. State.Where(message => message.Key.EndsWith("/a", StringComparison.Ordinal))]);

        var fault = Assert.Throws<FaultException>(() => Serve());
        Assert.Contains(expected, fault.Message, StringComparison.Ordinal);
        Assert.Contains("--discard-unusable-state", fault.Message, StringComparison.Ordinal);

        using (var discarding = Start(Policy with { DiscardUnusable = true }))
        {
            Feed(discarding, "a=4 b=4");
        }

        Serve("a=5 b=5");
        Assert.Contains(expected, _log.ToString(), StringComparison.Ordinal);
        Assert.Equal(["a 1", "a 2", "b 4", "b 5"], _world.Outputs[^4..].Select(output => output[..3]).Order());
    }

    [Theory]
    [InlineData("flipped")]
    [InlineData("gone")]
    public void One_start_with_the_discard_is_enough_even_without_a_message(string harm)
    {
        Serve("a=1 b=1", "a=2 b=2", "a=3 b=3");
        Harm(harm, [.. State.Where(message => message.Key.EndsWith("/a", StringComparison.Ordinal))]);

        using (var discarding = Start(Policy with { DiscardUnusable = true }))
        {
            discarding.RunFor(TimeSpan.FromSeconds(10));
        }

        Serve("a=4 b=4");
        Assert.Equal(["a 1", "b 4"], _world.Outputs[^2..].Select(output => output[..3]).Order());
    }

    [Fact]
    public void The_state_of_an_idle_key_is_judged_at_the_start_and_not_at_its_next_message()
    {
        using (var first = Start())
        {
            Feed(first, "a=1", "a=2");
            first.RunFor(TimeSpan.FromSeconds(70));
        }

        void RunChanged(StatePolicy policy)
        {
            using var changed = new Instance(
                _world, shard => new Tallies(shard, stateBytes: 900), policy, log: Logs.Create(_log, terminal: true));
            changed.RunFor(TimeSpan.FromSeconds(10));
        }

        Assert.Contains("other settings", Assert.Throws<FaultException>(() => RunChanged(Policy)).Message);
        RunChanged(Policy with { DiscardUnusable = true });
        RunChanged(Policy);
        Assert.DoesNotContain("without any saved state", _log.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void An_input_topic_that_started_over_is_a_fault_and_is_not_skipped()
    {
        Serve("a=1", "a=2");
        _world.Input[0].Clear();
        _world.Committed[0] = 0;

        using var instance = Start();
        var fault = Assert.Throws<FaultException>(() => instance.RunFor(TimeSpan.FromSeconds(5)));

        Assert.Contains(
            "ticks[0] ends at offset 0, but this group has read it up to 2", fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_emptied_state_topic_and_records_of_strangers_are_reported()
    {
        Serve("a=1");
        State.Clear();
        _world.AppendState(0, "a", [1, 2, 3]);

        Serve();

        Assert.Contains("resumes at offset 1 without any saved state", _log.ToString(), StringComparison.Ordinal);
        Assert.Contains("that svstream did not write", _log.ToString(), StringComparison.Ordinal);
    }

    public void Dispose() => _log.Dispose();

    private void Harm(string harm, List<StateMessage> records)
    {
        var value = records[1].Value!;
        if (harm is "flipped" or "newer")
        {
            value[0] = 2;
        }

        if (harm is "newer")
        {
            BitConverter.TryWriteBytes(value.AsSpan(^8), System.IO.Hashing.XxHash3.HashToUInt64(value.AsSpan(..^8)));
        }

        var lost = harm switch { "headless" => records[..1], "holed" => records[1..2], "gone" => records, _ => [] };
        State.RemoveAll(lost.Contains);
    }

    private Instance Start(StatePolicy? policy = null, int room = int.MaxValue) => new(
        _world,
        shard => _machines = new Tallies(shard, room: room),
        policy ?? Policy,
        log: Logs.Create(_log, terminal: true));

    private void Serve(params string[] messages)
    {
        using var instance = Start();
        instance.Settle();
        Feed(instance, messages);
    }

    private void Feed(Instance instance, params string[] messages)
    {
        foreach (var message in messages)
        {
            _world.Publish(0, message);
            instance.Settle();
        }
    }
}
