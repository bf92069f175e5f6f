using Serilog;
using Serilog.Events;
using SvStream.Engine.Records;
using SvStream.Formats.Writing;
using SvStream.Hosting;

namespace SvStream.Telemetry;

/// <summary>Logs calibrations and rejects. A feed that turns bad gives a line now and then, not one a message.</summary>
internal sealed class EventLog(ILogger log) : ISink
{
    private const int QuietMilliseconds = 10_000;

    private readonly (long QuietUntil, long Skipped)[] _rejects = new (long, long)[Enum.GetValues<RejectReason>().Length];

    public void Accept(Output output)
    {
        switch (output)
        {
            case Calibration calibration:
                Write(calibration);
                break;
            case Reject reject:
                Write(reject);
                break;
        }
    }

    private void Write(Calibration calibration) => log.Write(
        calibration is { Accepted: true, ParameterVersion: 1 } ? LogEventLevel.Information : LogEventLevel.Debug,
        "{Symbol:l} calibration {Outcome:l} at bar {Seq}: {Reason:l}",
        calibration.Symbol,
        calibration.Accepted ? "accepted" : "rejected",
        calibration.Seq,
        calibration.Reason);

    private void Write(Reject reject)
    {
        ref var reason = ref _rejects[(int)reject.Reason];
        var now = Environment.TickCount64;
        if (now < reason.QuietUntil)
        {
            reason.Skipped++;
            return;
        }

        log.ForContext("Symbol", reject.Symbol).Warning(
            "Rejected {Count} as {Reason:l}, the last at {Origin:l}: {Detail:l}",
            reason.Skipped + 1,
            RecordNames.Of(reject.Reason),
            reject.Origin.ToString(),
            reject.Message);
        reason = (now + QuietMilliseconds, 0);
    }
}
