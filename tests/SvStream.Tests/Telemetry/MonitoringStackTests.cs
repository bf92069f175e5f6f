using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;
using SvStream.Tests.Commands;
using SvStream.Tests.Hosting;
using SvStream.Tests.Notifications;

namespace SvStream.Tests.Telemetry;

/// <summary>The files under deploy/ and the service's metrics and alerts, with the real programs.</summary>
public sealed class MonitoringStackTests : IDisposable
{
    private const string Awkward = "A\"\\\n<b>/é";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Alertmanager_notifies_the_desk_of_an_alert_and_of_its_resolution()
    {
        var program = Needs.Program("prometheus-alertmanager", "alertmanager");
        await using var desk = await Inbox.StartAsync();
        var config = Read("deploy/alertmanager/alertmanager.yml")
            .Replace("  - name: desk\n", $"  - name: desk\n    webhook_configs: [url: '{desk.Address}']\n")
            .Replace("group_interval: 15s", "group_interval: 1s");
        using var alertmanager = await Daemon.StartAsync(
            program,
            $"--config.file={_scratch.Write("alertmanager.yml", config)}",
            $"--storage.path={_scratch.PathOf("data")}",
            "--cluster.listen-address=");
        await using var service =
            await ScriptedService.StartAsync(ScriptedService.AnyPort with { Alertmanagers = [alertmanager.Address] });

        // The market's time is years past, which must not make the alert look over.
        var spike = Samples.Firing(Awkward);
        await service.EmitAsync(spike);
        var fired = (await desk.WaitForAsync(1))[0].Body.GetProperty("alerts")[0];
        await service.EmitAsync(spike.Resolved());
        var ended = (await desk.WaitForAsync(2))[1].Body.GetProperty("alerts")[0];

        Assert.Equal("firing", fired.GetProperty("status").GetString());
        Assert.Equal(Awkward, fired.GetProperty("labels").GetProperty("symbol").GetString());
        Assert.Equal(spike.Message, fired.GetProperty("annotations").GetProperty("summary").GetString());
        Assert.Equal("resolved", ended.GetProperty("status").GetString());
        Assert.Equal(fired.GetProperty("startsAt").GetString(), ended.GetProperty("startsAt").GetString());
        Assert.Equal(0, (await alertmanager.GetAsync("/api/v2/alerts")).GetArrayLength());
    }

    [Fact]
    public async Task Prometheus_scrapes_the_service_and_has_data_for_every_query_in_Grafana()
    {
        var program = Needs.Program("prometheus");
        await using var inbox = await Inbox.StartAsync();
        await using var service = await StartBusyAsync(inbox, token: "s3cret");
        var config = $$"""
            scrape_configs:
              - job_name: svstream
                scrape_interval: 1s
                authorization: {credentials: s3cret}
                static_configs: [targets: ['{{service.Address.Authority}}']]
            """;
        using var prometheus = await Daemon.StartAsync(
            program,
            $"--config.file={_scratch.Write("prometheus.yml", config)}",
            $"--storage.tsdb.path={_scratch.PathOf("data")}");
        var dashboard = JsonElement.Parse(Read("deploy/grafana/dashboards/svstream.json"));
        var all = dashboard.GetProperty("templating").GetProperty("list")[2].GetProperty("allValue").GetString()!;
        var queries = dashboard.GetProperty("panels")
            .EnumerateArray()
            .SelectMany(panel => panel.GetProperty("targets").EnumerateArray())
            .Select(target => target.GetProperty("expr").GetString()!)
            .Select(query => Regex.Replace(query, @"\$instance|\$symbol", all).Replace("$__rate_interval", "1m"))
            .ToList();

        Assert.NotEmpty(queries);
        foreach (var query in queries)
        {
            await Eventually.Holds(() => HasDataAsync(query), query);
        }

        var symbols = await prometheus.GetAsync("/api/v1/label/symbol/values");
        Assert.Equal(Awkward, Assert.Single(symbols.GetProperty("data").EnumerateArray()).GetString());

        async Task<bool> HasDataAsync(string query)
        {
            // A quantile exists only of observations that were made between two scrapes.
            await service.DoAsync(link => link.ObserveLatency(TimeSpan.FromMilliseconds(3)));
            await service.DoAsync(link => link.ObserveFit(TimeSpan.FromMilliseconds(8)));
            var answer = await prometheus.GetAsync($"/api/v1/query?query={Uri.EscapeDataString(query)}");
            return answer.GetProperty("data").GetProperty("result").EnumerateArray()
                .Any(series => series.GetProperty("value")[1].GetString() != "NaN");
        }
    }

    [Fact]
    public async Task The_metrics_pass_promtool_and_are_those_that_the_rules_and_the_manual_name()
    {
        await using var inbox = await Inbox.StartAsync();
        await using var service = await StartBusyAsync(inbox, token: null);

        var metrics = await service.TextAsync("/metrics");

        await PromtoolAsync(metrics, "check", "metrics");
        var documented = NamesIn(Read("docs/monitoring.md"));
        var served = NamesIn(string.Concat(Regex.Matches(metrics, "# TYPE .*")));
        Assert.Equal(["svstream_scattered_symbols_total"], documented.Except(served)); // Only Kafka's loop adds it.
        Assert.Subset(documented, served);
        Assert.Subset(documented, NamesIn(Read("deploy/prometheus/rules.yml")));

        static HashSet<string> NamesIn(string text) =>
            [.. Regex.Matches(text, @"svstream_\w+").Select(name => name.Value)];
    }

    [Fact]
    public async Task The_configuration_is_valid_and_the_rules_pass_their_unit_tests()
    {
        await PromtoolAsync("", "check", "config", Checkout.PathOf("deploy/prometheus/prometheus.yml"));
        await PromtoolAsync("", "test", "rules", Checkout.PathOf("deploy/prometheus/rules.test.yml"));
    }

    private static string Read(string name) => File.ReadAllText(Checkout.PathOf(name));

    private static async Task<ScriptedService> StartBusyAsync(Inbox inbox, string? token)
    {
        var settings = ScriptedService.AnyPort with { Webhooks = [inbox.Address], Token = token };
        var service = await ScriptedService.StartAsync(settings);
        await service.EmitAsync(Enumerable.Range(1, 600).Select(seq => Samples.Estimate(Awkward, seq)));
        await service.DoAsync(link => link.Assign([0]));
        await service.DoAsync(link => link.ReportLag(0, 12));
        return service;
    }

    private static async Task PromtoolAsync(string input, params string[] args)
    {
        var start = new ProcessStartInfo(Needs.Program("promtool"), args)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var promtool = Process.Start(start)!;
        await promtool.StandardInput.WriteAsync(input);
        promtool.StandardInput.Close();
        var said =
            await Task.WhenAll(promtool.StandardOutput.ReadToEndAsync(), promtool.StandardError.ReadToEndAsync());
        await promtool.WaitForExitAsync();
        Assert.True(promtool.ExitCode == 0, string.Concat(said));
    }
}
