using System.Text.Json;
using SvStream.Engine.Records;
using SvStream.Telemetry;
using SvStream.Tests.Hosting;

namespace SvStream.Tests.Telemetry;

public sealed class EventLogTests
{
    [Fact]
    public void A_flood_of_rejects_does_not_flood_the_log_or_hide_another_reason()
    {
        using var error = new StringWriter();
        using var log = Logs.Create(error, terminal: false);
        var events = new EventLog(log);

        Enumerable.Repeat(Samples.Reject(), 1000).ToList().ForEach(events.Accept);
        events.Accept(Samples.Reject(RejectReason.Late));

        var lines = error.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(["malformed", "late"], lines.Select(line => $"{JsonElement.Parse(line).GetProperty("Reason")}"));
    }

    [Fact]
    public async Task A_standard_error_that_nobody_reads_does_not_hold_up_the_stream()
    {
        using var error = new StalledWriter();
        using var log = Logs.Create(error, terminal: false);
        await using var service = await ScriptedService.StartAsync(log: log);
        try
        {
            await service.EmitAsync(Enumerable.Range(1, 12_000).Select(seq => Samples.Firing("A", seq)));

            Assert.Equal(12_000, await service.MetricAsync("""svstream_alerts_total{kind="spike"}"""));
        }
        finally
        {
            error.Resume.SetResult();
        }
    }

    private sealed class StalledWriter : StringWriter
    {
        public TaskCompletionSource Resume { get; } = new();

        public override void Write(string? value) => Resume.Task.Wait();
    }
}
