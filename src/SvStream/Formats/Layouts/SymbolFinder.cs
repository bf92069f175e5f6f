using SvStream.Formats.Mapping;
using SvStream.Formats.Values;

namespace SvStream.Formats.Layouts;

/// <summary>Finds the column that says whose price a row holds.</summary>
internal static class SymbolFinder
{
    /// <summary>The column whose name says so. A general name such as "code" needs the values to bear it out.</summary>
    public static Column? Find(IReadOnlyList<Column> columns, Column[] time, Column? price) =>
        columns
            .Where(column =>
                column.Meaning is { Role: Role.Symbol } && (column.Kind == CellKind.Text || column.IsWhole))
            .OrderBy(column => column.Meaning!.Value.Rank)
            .FirstOrDefault(column =>
                !column.Meaning!.Value.IsWeak
                || ComesInBlocks(column)
                || price is null
                || PartsSeries(column, time, price));

    /// <summary>Stops where the rows of several series would otherwise be read as one.</summary>
    public static void RefuseUnnamed(IReadOnlyList<Column> columns, Column[] time, Column price)
    {
        if (columns
                .Except(time)
                .FirstOrDefault(column => column.Kind == CellKind.Text && PartsSeries(column, time, price)) is
            { } found)
        {
            throw new UsageException($"the field {CellText.Quote(found.Field)} seems to tell several series apart; add "
                + $"--map {MapSuggestion.ForShell($"symbol={found.Field}")}, or --map symbol=none if they are one");
        }
    }

    private static bool ComesInBlocks(Column column)
    {
        var labels = Array.ConvertAll(column.Cells, cell => cell.Text);
        var blocks = 1 + labels.Zip(labels[1..]).Count(pair => pair.First != pair.Second);
        return blocks == labels.Distinct().Count() && (blocks == 1 || 2 * blocks <= labels.Length);
    }

    /// <summary>Whether the price leaps where the label changes, or each label has the same times over again.</summary>
    private static bool PartsSeries(Column labels, Column[] time, Column price)
    {
        var rows = Enumerable.Range(0, price.Cells.Length)
            .Where(row => double.IsFinite(price.Cells[row].Number) && labels.Cells[row].Kind != CellKind.Missing)
            .Select(row => (
                Label: labels.Cells[row].Text,
                Time: string.Concat(time.Select(part => part.Cells[row].Text)),
                Level: Math.Log(price.Cells[row].Number)))
            .ToList();
        var groups = rows.GroupBy(row => row.Label, row => row.Level).ToList();
        if (groups.Count < 2 || rows.Count < 2 * groups.Count)
        {
            return false;
        }

        static double Typical(IEnumerable<double> steps) =>
            steps.Select(Math.Abs).Order().ToList() is var all ? all[all.Count / 2] : 0;
        var between = Typical(rows.Zip(rows[1..])
            .Where(pair => pair.First.Label != pair.Second.Label)
            .Select(pair => pair.Second.Level - pair.First.Level));
        var within = Typical(groups.SelectMany(levels => levels.Zip(levels.Skip(1), (a, b) => b - a)));
        var timesRepeat = rows.DistinctBy(row => row.Time).Count() < 0.7 * rows.Count
            && rows.DistinctBy(row => (row.Time, row.Label)).Count() == rows.Count;
        return timesRepeat || (between > 0.05 && between > 10 * within);
    }
}
