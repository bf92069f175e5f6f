using Serilog;
using Serilog.Events;
using SvStream.Engine.Records;
using SvStream.Formats.Writing;
using SvStream.Hosting;

namespace SvStream.Telemetry;

/// <summary>Logs calibrations and rejects. A feed that turns bad gives only a line now and then.</summary>
internal sealed class EventLog(ILogger log) : ISink
{
    private const int QuietMilliseconds = 10_000;

    private readonly (long QuietUntil, long Skipped)[] _rejects =
        new (long, long)[Enum.GetValues<RejectReason>().Length];

    public void Accept(Output output)
    {
        switch (output)
        {
            case Calibration fit:
                Write(fit.Symbol, fit.Seq, fit.Accepted, fit.ParameterVersion, fit.Reason);
                break;
            case BasketCalibration fit:
                Write($"basket {fit.Basket}", fit.Seq, fit.Accepted, fit.ParameterVersion, fit.Reason);
                break;
            case Reject reject:
                Write(reject);
                break;
        }
    }

    private void Write(string symbol, long seq, bool accepted, int version, string reason) => log.Write(
        accepted && version == 1 ? LogEventLevel.Information : LogEventLevel.Debug,
        "Calibration of {Symbol:l} {Outcome:l} at bar {Seq}: {Reason:l}",
        symbol,
        accepted ? "accepted" : "rejected",
        seq,
        reason);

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
