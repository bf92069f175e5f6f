using SvStream.Engine.Records;
using SvStream.Formats;
using SvStream.Formats.Mapping;
using SvStream.Formats.Writing;

namespace SvStream.Commands;

/// <summary>Counts a file's rejects by reason, and tells a person of them.</summary>
internal sealed class RejectCount
{
    private readonly SortedDictionary<RejectReason, (long Count, Reject First)> _reasons = [];

    public void Count(Output record)
    {
        if (record is Reject reject)
        {
            var (count, first) = _reasons.GetValueOrDefault(reject.Reason, (0, reject));
            _reasons[reject.Reason] = (count + 1, first);
        }
    }

    /// <exception cref="UsageException">The engine rejected every tick.</exception>
    public void Tell(Terminal terminal, TickFile file)
    {
        // The file's own tally has already spoken of the malformed rows.
        foreach (var (reason, (count, first)) in _reasons.Where(pair => pair.Key != RejectReason.Malformed))
        {
            terminal.Tell($"{count} rejected as {RecordNames.Of(reason)} (first at {first.Origin}: {first.Message})");
        }

        if (_reasons.Values.Sum(each => each.Count) >= file.Tally[Outcome.Tick] + file.Tally[Outcome.Rejected])
        {
            throw new UsageException($"{file.Name}: every row was rejected");
        }
    }
}
