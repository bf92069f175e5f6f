using SvStream.Engine.Records;
using SvStream.Formats;
using SvStream.Formats.Mapping;
using SvStream.Formats.Writing;

namespace SvStream.Commands;

/// <summary>Counts a replay's records, and tells a person what came of it.</summary>
internal sealed class ReplaySummary
{
    private readonly SortedDictionary<RejectReason, (long Count, Reject First)> _rejects = [];
    private long _records;
    private long _estimates;
    private long _symbols;
    private long _fits;
    private long _swaps;
    private long _alerts;

    /// <returns>The records so far.</returns>
    public long Count(Output record)
    {
        switch (record)
        {
            case Estimate estimate:
                _estimates++;
                _symbols += estimate.Seq == 1 ? 1 : 0;
                break;
            case Calibration calibration:
                _fits++;
                _swaps += calibration.Accepted ? 1 : 0;
                break;
            case Alert { State: AlertState.Firing }:
                _alerts++;
                break;
            case Reject reject:
                var (count, first) = _rejects.GetValueOrDefault(reject.Reason, (0, reject));
                _rejects[reject.Reason] = (count + 1, first);
                break;
        }

        return ++_records;
    }

    /// <exception cref="UsageException">The engine rejected every tick.</exception>
    public void Tell(Terminal terminal, TickFile file)
    {
        // The file's own tally has already spoken of the malformed rows.
        foreach (var (reason, (count, first)) in _rejects.Where(pair => pair.Key != RejectReason.Malformed))
        {
            terminal.Tell($"{count} rejected as {RecordNames.Of(reason)} (first at {first.Origin}: {first.Message})");
        }

        if (_rejects.Values.Sum(each => each.Count) >= file.Tally[Outcome.Tick] + file.Tally[Outcome.Rejected])
        {
            throw new UsageException($"{file.Name}: every row was rejected");
        }

        terminal.Tell(_estimates == 0
            ? $"no estimates: a symbol needs two bars{(file.Bar.IsRows ? "" : $", so try a --bar shorter than {file.Bar}")}"
            : $"{Some(_estimates, "estimate")} for {Some(_symbols, "symbol")}, {Some(_fits, "fit")} ({_swaps} accepted), "
                + Some(_alerts, "alert"));
    }

    private static string Some(long count, string thing) => $"{count} {thing}{(count == 1 ? "" : "s")}";
}
