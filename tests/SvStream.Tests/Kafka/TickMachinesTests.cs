using System.Net;
using System.Text;
using SvFilter;
using SvStream.Engine.Fitting;
using SvStream.Engine.Settings;
using SvStream.Formats;
using SvStream.Hosting;
using SvStream.Kafka;
using SvStream.Kafka.Protocol;
using SvStream.Tests.Kafka.Protocol.Simulation;

namespace SvStream.Tests.Kafka;

/// <summary>The real engine and sinks, on the simulated broker.</summary>
public class TickMachinesTests
{
    private static readonly StatePolicy Policy =
        new() { SaveEvery = TimeSpan.FromSeconds(30), EvictAfter = TimeSpan.FromDays(1) };

    private static readonly SymbolSettings Hourly = new()
    {
        Bar = new BarSize(TimeSpan.FromHours(1)),
        Model = ModelParts.Parse("normal"),
        Alerts = new AlertSettings { StaleAfter = TimeSpan.Zero },
    };

    [Theory]
    [InlineData(40, 30)]
    [InlineData(3, 300)]
    public Task No_crash_or_pause_changes_the_engines_records(int seeds, int bars) => Host(Hourly, machines =>
    {
        foreach (var seed in Enumerable.Range(0, seeds))
        {
            var ticks = new Session(symbols: 2, bars, seed).Bars[..^1].SelectMany(bar => bar);
            var storm = new Storm(seed, [.. ticks.Select(tick => (tick.Symbol[1] - '0', tick.Json))], machines);

            Assert.Equal(storm.Calm().Order(), storm.Rage().Order());
        }
    });

    [Fact]
    public Task Saving_every_thirty_bars_writes_far_less_state_than_output() => Host(new(), machines =>
    {
        var world = new World(seed: 1, partitions: 1);
        using var instance = new Instance(world, machines(), Policy);
        foreach (var bar in new Session(symbols: 1, bars: 3000, barMinutes: 1).Bars[..^1])
        {
            bar.ForEach(tick => world.Publish(0, tick.Json));
            instance.RunFor(TimeSpan.FromSeconds(1));
        }

        var share = (double)world.StateBytes / world.Outputs.Sum(output => output.Length);
        TestContext.Current.TestOutputHelper?.WriteLine($"State is {share:P0} of the output.");
        Assert.InRange(share, 0.01, 0.25);
    });

    [Fact]
    public Task A_tick_that_closes_no_bar_allocates_nothing() => Host(Hourly, machines =>
    {
        using var instance = new Instance(new World(seed: 1, partitions: 1), machines(), Policy);
        instance.Settle();
        var shard = instance.Worker.Shards.Single();
        var tick = Encoding.UTF8.GetBytes("""{"symbol":"ACME","time":"2024-01-02T14:30:00.125Z","price":185.2}""");

        Assert.Equal(0, Enumerable.Range(0, 5).Min(_ => AllocatedByAThousandTicks()));

        long AllocatedByAThousandTicks()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var i = 0; i < 1000; i++)
            {
                shard.Apply(new Delivery { Source = shard.Source, Offset = shard.Position, Value = tick });
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    });

    private static async Task Host(SymbolSettings symbols, Action<Func<Func<Shard, IKeyedMachines>>> test)
    {
        var read = new ReadSettings();
        var settings =
            new ServeSettings(new Topics("test", World.Topic, 1), Policy, read, _ => symbols, new History([], read));
        await using var service = await Service.StartAsync(
            new ServiceSettings { Http = new(IPAddress.Loopback, 0) },
            Serilog.Core.Logger.None,
            (link, _) => test(() => new TickFeed(settings, InlineFits.Instance, link, () => 1).Open));
        await service.Completion;
    }
}
