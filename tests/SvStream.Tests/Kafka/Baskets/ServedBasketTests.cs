using System.Text;
using System.Text.Json;
using SvStream.Kafka.Baskets;
using SvStream.Tests.Commands;

namespace SvStream.Tests.Kafka.Baskets;

/// <summary>Real processes, with each basket's members on several partitions, against an undisturbed replay.</summary>
public class ServedBasketTests
{
    private static readonly string[] Baskets =
        ["--basket", "wide=S0,S1,S2,S3,S4,S5", "--basket", "pair=S1,S4", "--basket-weights", "pair=1,-1",
            "--basket-model", "pair=msv-t"];

    // The scenarios mostly wait for the group's timeouts, so they run side by side.
    [Fact]
    public Task Neither_a_kill_nor_a_member_that_stops_changes_the_records_of_a_replay() =>
        Task.WhenAll(
            Task.Run(KillOneOfTwoInstances, TestContext.Current.CancellationToken),
            Task.Run(StopAMember, TestContext.Current.CancellationToken));

    private static async Task KillOneOfTwoInstances()
    {
        // The others trade while the killed instance's members are silent for longer than the basket's wait.
        string[] flags = ["--bar", "rows", "--model", "normal", "--refit-every", "50", .. Baskets];
        string[] serve = [.. flags, "--basket-wait", "2s"];
        var ticks = Cli.Run("simulate", "--model", "msv-cc", "--symbols", "S0,S1,S2,S3,S4,S5", "--bars", "420",
            "--ticks", "1", "--format", "jsonl")
            .Succeeded().Records
            .Where((_, i) => i % 53 != 7)
            .Select(tick => (Symbol: tick.GetProperty("symbol").GetString()!, Json: tick.GetRawText()))
            .ToList();
        using var cluster = new Cluster();

        // Each instance gets two of the four partitions, so members on three lie on both.
        Assert.InRange(ticks.DistinctBy(tick => KeyPartition.Of(tick.Symbol, cluster.Partitions)).Count(), 3, 4);
        int Sent(int bars) =>
            ticks.FindIndex(tick => tick.Json.Contains($"T{bars / 60:00}:{bars % 60:00}:", StringComparison.Ordinal));

        using var first = new ServeProcess(cluster, serve);
        using (var doomed = new ServeProcess(cluster, serve))
        {
            await doomed.Until(() => doomed.IsReady && first.IsReady && doomed.Metric("svstream_partitions") == 2
                && first.Metric("svstream_partitions") == 2);
            Send(cluster, ticks[..Sent(180)]);
            await doomed.Until(() => cluster.ReadText("covariance").Count > 300);

            // This batch ends with a fit pending, and the kill comes before its state is saved or soon after.
            var before = doomed.Metric("svstream_bars_total");
            Send(cluster, ticks[Sent(180)..Sent(303)]);
            await doomed.Until(() => doomed.Metric("svstream_bars_total") > before);
        }

        Send(cluster, ticks[Sent(303)..Sent(354)]);
        await first.Until(() => cluster.ReadText("covariance").Distinct().Count() > 2 * 348);
        first.Kill();

        using var survivor = new ServeProcess(cluster, serve);
        Send(cluster, ticks[Sent(354)..]);
        var expected = await AssertServedAsReplayed(cluster, survivor, ticks, flags);
        Assert.Contains(expected, record => record.Contains("\"parameterVersion\":2", StringComparison.Ordinal));
    }

    private static async Task StopAMember()
    {
        string[] flags = ["--bar", "1s", "--grace", "0s", "--basket", "abc=A,B,NEVER"];
        var random = new Random(1);
        List<(string Symbol, string Json)> ticks =
        [
            .. from second in Enumerable.Range(0, 60)
               from symbol in (string[])(second < 20 ? ["A", "B"] : ["A"])
               let time = new DateTime(2024, 1, 1).AddSeconds(second)
               select (symbol, JsonSerializer.Serialize(new { symbol, time, price = 100 + random.NextDouble() / 10 })),
        ];
        using var cluster = new Cluster();
        Send(cluster, ticks);

        using var serve = new ServeProcess(cluster, [.. flags, "--basket-wait", "1s"]);

        var records = await AssertServedAsReplayed(cluster, serve, ticks, flags);
        Assert.Equal(59, records.Length);
        Assert.Contains("\"missing\":[\"B\",\"NEVER\"]", records[^1]);
        Assert.All(cluster.Read("bars"), message => Assert.Equal("abc", Encoding.UTF8.GetString(message.Key!)));
        Assert.Contains("""{"v":1,"symbol":"B","quiet":"stopped"}""", cluster.ReadText("bars"));
    }

    private static void Send(Cluster cluster, List<(string Symbol, string Json)> ticks)
    {
        ticks.ForEach(tick => cluster.Send(tick.Symbol, tick.Json));
        cluster.Flush();
    }

    private static async Task<string[]> AssertServedAsReplayed(
        Cluster cluster, ServeProcess serve, List<(string Symbol, string Json)> ticks, string[] flags)
    {
        using var scratch = new Scratch();
        var (covariance, calibrations) = (scratch.PathOf("covariance"), scratch.PathOf("calibrations"));
        var replay = new Cli { Input = string.Join('\n', ticks.Select(tick => tick.Json)) };
        (await replay.CallAsync(["replay", "-", .. flags, "--covariance", covariance, "--calibrations", calibrations]))
            .Succeeded();
        var expected = await File.ReadAllLinesAsync(covariance);

        await serve.Until(() => cluster.ReadText("covariance").Distinct().Count() >= expected.Length);
        await serve.Stop();

        static IEnumerable<string> OfBaskets(IEnumerable<string> records) =>
            records.Where(record => record.Contains("\"basket\"", StringComparison.Ordinal)).Distinct()
                .Order(StringComparer.Ordinal);
        Assert.Equal(OfBaskets(expected), OfBaskets(cluster.ReadText("covariance")));
        Assert.Equal(OfBaskets(File.ReadLines(calibrations)), OfBaskets(cluster.ReadText("parameters")));
        return expected;
    }
}
