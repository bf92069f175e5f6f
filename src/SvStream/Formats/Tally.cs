using SvStream.Engine.Records;
using SvStream.Formats.Mapping;

namespace SvStream.Formats;

/// <summary>What became of a file's rows. In a wide file, each value counts.</summary>
internal sealed class Tally
{
    private readonly long[] _counts = new long[Enum.GetValues<Outcome>().Length];
    private (long Remarks, long UnreadableCells, bool IsWide) _rest;

    public Reject? FirstReject { get; set; }

    public long this[Outcome outcome] => _counts[(int)outcome];

    public void Count(Outcome outcome) => _counts[(int)outcome]++;

    /// <summary>Adds what only the end of the file tells.</summary>
    public void Close(long remarks, long unreadableCells, bool isWide) => _rest = (remarks, unreadableCells, isWide);

    public override string ToString()
    {
        var ticks = this[Outcome.Tick];
        (long Count, string What)[] others =
        [
            (this[Outcome.Missing], "skipped for want of a price"),
            (this[Outcome.Unwanted], "left out by --where or --symbols"),
            (_rest.Remarks, "skipped as title, comment or footer"),
            (_rest.UnreadableCells, "used without a high, low or size that is not a number"),
            (this[Outcome.Rejected], $"rejected (first at {FirstReject?.Origin}: {FirstReject?.Message})"),
        ];
        return $"{ticks} {(_rest.IsWide ? "value" : "row")}{(ticks == 1 ? "" : "s")} used"
            + string.Concat(others.Where(other => other.Count > 0).Select(other => $", {other.Count} {other.What}"));
    }
}
