using SvStream.Engine.Records;
using SvStream.Formats.Writing;

namespace SvStream.Commands;

/// <summary>Counts what the engine rejects, for a command that has no file of rejects. Malformed rows are the reader's.</summary>
internal sealed class RejectCount
{
    private readonly SortedDictionary<RejectReason, (long Count, Reject First)> _reasons = [];

    public void Count(Output output)
    {
        if (output is Reject { Reason: not RejectReason.Malformed } reject)
        {
            var (count, first) = _reasons.GetValueOrDefault(reject.Reason, (0, reject));
            _reasons[reject.Reason] = (count + 1, first);
        }
    }

    public void Tell(Terminal terminal)
    {
        foreach (var (reason, (count, first)) in _reasons)
        {
            terminal.Tell($"{count} rejected as {RecordNames.Of(reason)} (first at {first.Origin}: {first.Message})");
        }
    }
}
