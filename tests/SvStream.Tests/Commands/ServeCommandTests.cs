using System.Diagnostics;
using System.Text.Json;
using SvStream.Tests.Kafka;

namespace SvStream.Tests.Commands;

public class ServeCommandTests
{
    [Fact]
    public async Task Published_trades_are_calibrated_and_kcat_reads_the_estimates_of_a_replay()
    {
        var (trades, kcat) = (Needs.MarketData("ticks/btc-tardis-trades.csv"), Needs.Program("kcat"));
        var expected = Cli.Run("replay", trades, "--bar", "10s").Succeeded().Lines;
        using var cluster = new Cluster();

        Cli.Run(["publish", trades, .. cluster.Flags]).Succeeded();
        using var serve = new ServeProcess(cluster, "--bar", "10s");
        await serve.Until(() => cluster.Read("volatility").Count >= expected.Length);
        await serve.Stop();

        string[] arguments = ["-C", "-b", cluster.Address, "-t", cluster.Topic("volatility"), "-e", "-q", "-K", " "];
        using var reader = Process.Start(new ProcessStartInfo(kcat, arguments) { RedirectStandardOutput = true })!;
        var read = await reader.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken);
        Assert.Equal(
            expected.Select(line => $"BTCUSDT {line}"), read.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        Assert.InRange(Field(expected[^1], "parameterVersion").GetInt32(), 1, int.MaxValue);
        Assert.Contains(cluster.ReadText("parameters"), calibration => Field(calibration, "accepted").GetBoolean());
    }

    [Fact]
    public async Task Ten_thousand_bad_messages_are_all_rejected_and_change_no_estimate()
    {
        var session = new Session(symbols: 4, bars: 400);
        using var cluster = new Cluster();
        using var serve = new ServeProcess(cluster, Session.Flags);
        var random = new Random(1);
        for (var bad = 0; bad < 10_000; bad++)
        {
            if (bad % 25 == 0)
            {
                session.Send(cluster, (bad / 25)..((bad / 25) + 1));
            }

            cluster.Send([(byte)'S', (byte)('0' + (bad % 4))], BadMessage(bad, random), bad % 4);
        }

        cluster.Flush();
        await session.AssertServedAsReplayed(cluster, serve);

        var rejects = cluster.ReadText("rejects").Distinct().ToList();
        Assert.Equal(
            10_000, rejects.DistinctBy(reject => $"{Field(reject, "partition")} {Field(reject, "offset")}").Count());
        Assert.Equal(10_000, rejects.Count);
    }

    [Fact]
    public async Task Input_past_each_limit_is_refused_by_name_under_a_small_heap()
    {
        using var cluster = new Cluster(partitions: 1);
        var variables = new Dictionary<string, string>
        {
            ["DOTNET_GCHeapHardLimit"] = "0x20000000",
            ["SVSTREAM_LIMITS_SYMBOLS"] = "50",
        };
        using var serve = new ServeProcess(cluster, variables);

        cluster.Send("A", Tick("A", 0, new string(' ', 2 << 20)));
        cluster.Send("A", new string('[', 100_000));
        cluster.Send("A", Tick(new string('N', 129), 0));
        Enumerable.Range(0, 51).ToList().ForEach(i => cluster.Send($"S{i}", Tick($"S{i}", 0)));
        await serve.Until(() => cluster.Read("rejects").Count == 4);

        var rejects = cluster.ReadText("rejects");
        Assert.All(rejects, reject => Assert.Equal("limit", Field(reject, "reason").GetString()));
        Assert.All(
            rejects.Zip(["limits.messageBytes", "limits.depth", "limits.symbolLength", "limits.symbols"]),
            pair => Assert.Contains(pair.Second, pair.First, StringComparison.Ordinal));
        await serve.Stop();
    }

    [Fact]
    public async Task An_idle_symbol_leaves_the_metrics_and_resumes_as_if_it_had_stayed()
    {
        var session = new Session(symbols: 2, bars: 300);
        using var cluster = new Cluster();
        using var serve = new ServeProcess(cluster, [.. Session.Flags, "--evict-after", "5s"]);

        // The symbols leave with their first fits pending.
        session.Send(cluster, ..253);
        await serve.Until(() => serve.Metric("svstream_bars_total") == 2 * 251);
        await serve.Until(() => !serve.Get("metrics").Body.Contains("symbol=", StringComparison.Ordinal));
        session.Send(cluster, 253..);

        await session.AssertServedAsReplayed(cluster, serve);
    }

    [Fact]
    public async Task A_symbol_with_a_history_is_calibrated_from_its_first_estimate()
    {
        var session = new Session(symbols: 2, bars: 320);
        using var scratch = new Scratch();
        await File.WriteAllTextAsync(
            scratch.PathOf("past.jsonl"), session.TextOf(..300), TestContext.Current.CancellationToken);
        using var cluster = new Cluster();
        using var serve = new ServeProcess(cluster, [.. Session.Flags, "--history", scratch.PathOf("past.jsonl")]);

        session.Send(cluster, 300..);
        await serve.Until(() => cluster.Read("volatility").Count >= 2 * 20);

        var replayed = session.Estimates.Select(estimate => Field(estimate, "volatility").GetDouble()).ToHashSet();
        Assert.All(cluster.ReadText("volatility"), estimate =>
        {
            Assert.Equal("ok", Field(estimate, "status").GetString());
            Assert.Contains(Field(estimate, "volatility").GetDouble(), replayed);
        });
    }

    [Fact]
    public async Task An_instance_without_a_partition_is_ready_under_KIP_848()
    {
        using var cluster = new Cluster(partitions: 1);
        using var owner = new ServeProcess(cluster, "-X", "group.protocol=consumer");
        await owner.Until(() => owner.Metric("svstream_partitions") == 1);

        using var spare = new ServeProcess(cluster, "-X", "group.protocol=consumer");

        await spare.Until(() => spare.IsReady && owner.IsReady);
        await spare.Until(() => spare.Metric("svstream_partitions") + owner.Metric("svstream_partitions") == 1);
        await spare.Stop();
    }

    [Fact]
    public async Task A_stale_alert_resolves_under_its_id_after_a_kill()
    {
        using var cluster = new Cluster(partitions: 1);
        string[] flags = ["--bar", "1s", "--grace", "1s", "--stale-after", "3s", "--save-every", "1h"];
        Enumerable.Range(0, 30).ToList().ForEach(second => cluster.Send("A", Tick("A", second)));
        using (var first = new ServeProcess(cluster, flags))
        {
            await first.Until(() => cluster.Read("alerts").Count == 1 && cluster.IsAllCommitted());
        }

        Enumerable.Range(45, 5).ToList().ForEach(second => cluster.Send("A", Tick("A", second)));
        using var second = new ServeProcess(cluster, flags);
        await second.Until(() => cluster.Read("alerts").Count >= 2);

        var alerts = cluster.ReadText("alerts")[..2];
        Assert.Equal(["firing", "resolved"], alerts.Select(alert => Field(alert, "state").GetString()));
        Assert.Single(alerts.Select(alert => Field(alert, "id").GetString()).Distinct());
    }

    [Fact]
    public async Task State_from_another_bar_size_stops_the_service_and_a_scattered_symbol_is_reported()
    {
        using var cluster = new Cluster(partitions: 2);
        cluster.Send("A", Tick("A", 0), partition: 0);
        cluster.Send("A", Tick("A", 1), partition: 1);
        using var first = new ServeProcess(cluster, "--bar", "1m");
        await first.UntilLogged("two series of estimates");
        Assert.Equal(1, first.Metric("svstream_scattered_symbols_total"));
        await first.Stop();
        Assert.True(cluster.IsAllCommitted());

        using var second = new ServeProcess(cluster, "--bar", "5m");
        await second.Exits(1);

        Assert.Matches("the saved state of 'A' .* 1m.* 5m.*--discard-unusable-state", second.Log);
    }

    private static JsonElement Field(string record, string name) =>
        JsonSerializer.Deserialize<JsonElement>(record).GetProperty(name);

    private static string Tick(string symbol, int second, string padding = "") =>
        $$"""{"symbol":"{{symbol}}","time":{{1_700_000_000 + second}},{{padding}}"price":100.0{{second % 3}}}""";

    private static byte[]? BadMessage(int number, Random random)
    {
        var symbol = $"S{number % 4}";
        var text = (number / 4 % 11) switch
        {
            _ when number % 500 == 499 => Tick(symbol, 0, new string(' ', 1 << 20)),
            0 => "",
            1 => null,
            2 => new string('[', 40) + new string(']', 40),
            3 => $$"""{"symbol":"{{symbol}}","price":true}""",
            4 => $$"""{"symbol":"{{symbol}}","price":100,"time":"yesterday"}""",
            5 => $$"""{"symbol":"{{symbol}}","price":-1,"time":"2024-01-05T00:00:00Z"}""",
            6 => $$"""{"symbol":"{{symbol}}","price":10""",
            7 => $$"""{"symbol":"{{symbol}}","price":{"value":1},"time":[]}""",
            8 => "\0\0\0\0\u0001\u0008ACME",
            9 => "42",
            _ => "binary",
        };
        return text is "binary" ? [0xff, .. random.GetItems<byte>([0, 1, 0x22, 0x7b, 0x80, 0xfe], 30)]
            : text is null ? null
            : System.Text.Encoding.UTF8.GetBytes(text);
    }
}
