using SvStream.Formats.Mapping;
using SvStream.Formats.Values;

namespace SvStream.Formats.Layouts;

internal enum CellKind
{
    Missing,
    Number,

    /// <summary>A date, with or without a time of day.</summary>
    Date,

    /// <summary>A time of day alone.</summary>
    Clock,
    Text,
}

/// <summary>A cell of a sample, before anything is known about its file.</summary>
/// <param name="Text">The cell.</param>
/// <param name="Kind">What it looks like.</param>
/// <param name="Number">Its value with whichever decimal mark fits, or NaN.</param>
/// <param name="HasClock">Whether it holds a time of day other than midnight, or a zone.</param>
internal readonly record struct Cell(string Text, CellKind Kind, double Number = double.NaN, bool HasClock = false)
{
    public static Cell Empty { get; } = new("", CellKind.Missing);

    public bool IsValue => Kind is not (CellKind.Missing or CellKind.Text);
}

/// <summary>Says what each cell of a sample looks like.</summary>
internal sealed class CellSorter(TimeFormat? format)
{
    private readonly TimeReader? _pattern = format?.Pattern is null ? null : new TimeReader(format, TimeZoneInfo.Utc);

    public Cell[] Sort(Row row) => [.. Enumerable.Range(0, row.Count).Select(column => Sort(row[column]))];

    private Cell Sort(ReadOnlySpan<byte> bytes)
    {
        var text = CellText.Decode(bytes);
        if (NumberText.TryParseQuantity(bytes, DecimalMark.Point, out var number)
            || NumberText.TryParseQuantity(bytes, DecimalMark.Comma, out number))
        {
            return new Cell(text, double.IsNaN(number) ? CellKind.Missing : CellKind.Number, number);
        }

        if (CellText.IsMissing(bytes))
        {
            return new Cell(text, CellKind.Missing);
        }

        foreach (var order in (ReadOnlySpan<DateOrder>)[DateOrder.DayFirst, DateOrder.MonthFirst, DateOrder.YearFirst])
        {
            if (DateText.TryParse(bytes, order, out var time) && ZoneText.IsZone(time.Zone))
            {
                var hasClock = time.Ticks % TimeSpan.TicksPerDay != 0 || !time.Zone.IsEmpty;
                return new Cell(text, time.HasDate ? CellKind.Date : CellKind.Clock, HasClock: hasClock);
            }
        }

        return _pattern?.TryRead(bytes, "", out var read) == true
            ? new Cell(text, CellKind.Date, HasClock: read.TimeOfDay != TimeSpan.Zero)
            : new Cell(text, CellKind.Text);
    }
}
