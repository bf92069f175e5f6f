using SvStream.Formats.Mapping;

namespace SvStream.Formats.Layouts;

/// <summary>Finds the columns that give a row's time.</summary>
internal static class TimeFinder
{
    /// <summary>The column of the date or the whole time; or year, month and day; or nothing.</summary>
    public static Column[] Find(IReadOnlyList<Column> columns, bool formatIsGiven)
    {
        var named = columns
            .Where(column => column.Meaning is { Role: Role.Time or Role.Date } && column.Kind != CellKind.Missing)
            .OrderBy(column => (column.Meaning!.Value.Role, column.Meaning.Value.Rank))
            .ToList();
        var strong = named.FindAll(column => !column.Meaning!.Value.IsWeak && column.Kind != CellKind.Clock
            && (formatIsGiven || !column.IsCounter));
        var parts = Array.ConvertAll(["year", "month", "day"], part => columns.FirstOrDefault(column =>
            column.Word.Equals(part, StringComparison.OrdinalIgnoreCase)));
        var whole = named.Find(column => column.Kind == CellKind.Date || column.HasNumericTimes);
        if (whole is null && Array.TrueForAll(parts, part => part is not null))
        {
            return parts!;
        }

        var found = whole
            ?? strong.Find(column => column.Meaning!.Value.Role == Role.Date && column.IsWhole)
            ?? columns.FirstOrDefault(column => column.Kind == CellKind.Date)
            ?? strong.FirstOrDefault()
            ?? columns
                .Where(column =>
                    column.Meaning is null && column.HasNumericTimes && column.IsOrdered && columns.Count > 1)
                .MinBy(column => column.Share((a, b) => b == a + 1) > 0.9 ? 1 : 0)
            ?? columns.FirstOrDefault(column => column.Kind == CellKind.Clock);
        return found is null ? [] : [found];
    }

    /// <summary>Adds the column of the time of day to a date that has none.</summary>
    public static Column[] WithClock(Column[] date, IReadOnlyList<Column> columns)
    {
        var isDateOnly = date is [_, _, _] || (date is [var only] && only.Kind switch
        {
            CellKind.Date => !Array.Exists(only.Cells, cell => cell.HasClock),
            CellKind.Number => only.Numbers.All(number => number < 1e8),
            _ => false,
        });
        var clock = isDateOnly ? columns.Except(date).FirstOrDefault(column => IsClockOf(date[^1], column)) : null;
        return clock is null ? date : [.. date, clock];
    }

    /// <summary>Series that were pasted side by side may each have brought a column of dates. Null if not.</summary>
    public static TimeColumns? OwnOf(Series series, Column[] time, IReadOnlyList<Column> columns)
    {
        var own = columns.Take(series.Prices[0]).LastOrDefault(column => column.Kind == CellKind.Date);
        var startsAnother = own is not null && time is [var first, ..] && !time.Contains(own) && first.Index < own.Index
            && columns.Take(first.Index..own.Index).Any(column => column is { HasAmounts: true, IsWhole: false });
        return startsAnother && series.Symbol is not null
            ? Join(WithClock([own!], [.. columns.Skip(own!.Index)]))
            : null;
    }

    public static TimeColumns Join(Column[] parts)
    {
        var digits = parts is [_, .., { Kind: CellKind.Number } clock] && parts.Length != 3
            ? clock.Cells.Max(cell => cell.Kind == CellKind.Number ? cell.Text.Length : 0)
            : 0;
        var width = digits switch { 0 => 0, <= 4 => 4, <= 6 => 6, _ => 9 };
        return new TimeColumns(Array.ConvertAll(parts, part => part.Index), width);
    }

    /// <summary>Digits such as 093000 are a time of day by their name, or without one by a leading zero.</summary>
    private static bool IsClockOf(Column date, Column column)
    {
        var (isNamed, isNext) = (column.Meaning is { Role: Role.Time }, column.Index == date.Index + 1);
        if (column.Kind == CellKind.Clock)
        {
            return isNamed || isNext;
        }

        var isPadded = column.Name is "" && column.Cells.Any(cell => cell.Text is ['0', _, _, _, ..]);
        return column.IsWhole && column.Numbers.All(number => number is >= 0 and < 2.4e8)
            && (isNamed || (isNext && isPadded));
    }
}
