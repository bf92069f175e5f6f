using SvStream.Engine.Records;
using SvStream.Tests.Hosting;

namespace SvStream.Tests.Telemetry;

public sealed class MetricsTests
{
    [Fact]
    public async Task Records_are_counted_and_restored_ones_are_not()
    {
        await using var service = await ScriptedService.StartAsync();

        await service.DoAsync(link => link.Restore(Samples.Firing("B")));
        await service.EmitAsync(Samples.Estimate("A"), Samples.Firing("A"), Samples.Calibration("A"));
        await service.EmitAsync(Samples.Reject(RejectReason.BadPrice));

        Assert.Equal(1, await service.MetricAsync("svstream_bars_total"));
        Assert.Equal(1, await service.MetricAsync("""svstream_alerts_total{kind="spike"}"""));
        Assert.Equal(2, await service.MetricAsync("""svstream_alerts_firing{kind="spike"}"""));
        Assert.Equal(1, await service.MetricAsync("""svstream_fits_total{outcome="accepted"}"""));
        Assert.Equal(1, await service.MetricAsync("""svstream_rejects_total{reason="bad-price"}"""));
        Assert.Equal(0, await service.MetricAsync("""svstream_rejects_total{reason="late"}"""));
        Assert.Equal(0.2, await service.MetricAsync("""svstream_annualized_volatility{symbol="A"}"""));
    }

    [Fact]
    public async Task A_symbol_past_the_limit_gets_series_only_when_another_leaves()
    {
        var settings = ScriptedService.AnyPort with { Limits = new() { SymbolMetrics = 1 } };
        await using var service = await ScriptedService.StartAsync(settings);
        await service.EmitAsync(Samples.Estimate("OLD"));
        Assert.Contains("OLD", await service.TextAsync("/metrics"));

        await service.EmitAsync(Samples.Estimate("NEW"));
        Assert.DoesNotContain("NEW", await service.TextAsync("/metrics"));
        Assert.Equal(1, await service.MetricAsync("svstream_symbols_without_metrics"));

        await service.DoAsync(link => link.Forget("OLD"));
        var metrics = await service.TextAsync("/metrics");
        Assert.Contains("NEW", metrics);
        Assert.DoesNotContain("OLD", metrics);
    }

    [Fact]
    public async Task A_partition_that_is_taken_away_takes_its_lag_along()
    {
        const string Lag = """svstream_lag_messages{partition="2"}""";
        await using var service = await ScriptedService.StartAsync();
        await service.DoAsync(link => link.Assign([1, 2]));
        await service.DoAsync(link => link.ReportLag(2, 50));
        Assert.Equal(50, await service.MetricAsync(Lag));

        await service.DoAsync(link => link.Assign([1]));

        Assert.Null(await service.MetricAsync(Lag));
    }
}
