using SvStream.Formats.Layouts;
using SvStream.Formats.Mapping;
using SvStream.Formats.Values;

namespace SvStream.Formats.Tables;

/// <summary>Tells a table's titles and header rows from its data, and names its columns.</summary>
internal sealed class Heading
{
    private readonly CellKind[] _kinds;

    public Heading(List<SampleLine> sample, Delimiter delimiter, CellSorter sorter, ReadSettings settings)
    {
        var rows = sample.ConvertAll(line => new SampleRow(line, line.Split(delimiter, sorter)));
        var body = rows.FindAll(row => !row.Line.IsComment && Array.Exists(row.Cells, cell => cell.IsValue));
        if (body.Count == 0)
        {
            throw new UsageException(sample.Count < 2
                ? "it has no rows with numbers"
                : $"it has no rows with numbers; line {sample[1].Number} is {CellText.Quote(sample[1].Text)}");
        }

        var filled = body.Select(row => row.Filled).Commonest();
        var usual = body.Select(row => row.Cells.Length).Commonest();
        _kinds = [.. Enumerable.Range(0, usual).Select(column => Column.KindOf(body.Select(row => row[column])))];

        var first = rows.Find(IsData) ?? body[0];
        var above = rows.TakeWhile(row => row != first).ToList();
        var header = Enumerable
            .Reverse(above)
            .Where(row => MayBeHeader(row, filled))
            .MaxBy(row => Merit(row, settings));
        first = above.SkipWhile(row => row != header).Skip(1).FirstOrDefault(row => Agreements(row) > 0) ?? first;
        above = [.. above.TakeWhile(row => row != first)];
        body = body.FindAll(row => row.Line.Number >= first.Line.Number);

        var names = header is null ? [] : Align(header, filled, delimiter, settings);
        FirstLine = first.Line.Number;
        Header = header?.Line.Text;
        MaxWidth = Math.Max(names.Count, header is null || delimiter != Delimiter.Comma ? usual : filled);

        // Some programs leave out the empty cells at the end of a row. Elsewhere a short row has lost a cell.
        var width = Math.Min(usual, Math.Max(filled, names.FindLastIndex(name => name.Length > 0) + 1));
        var shortRows = body.Count(row => row.Cells.Length < width && IsData(row));
        MinWidth = shortRows > 2 + body.Count / 20 && delimiter != Delimiter.Space ? 0 : width;

        var others = above.FindAll(row =>
            row != header && !row.Line.IsComment && row.Cells.Length >= Math.Max(2, filled));
        var symbols = SymbolRow(others, names);
        Columns =
        [
            .. Enumerable.Range(0, MaxWidth).Select(index =>
                new Column(index, names.ElementAtOrDefault(index) ?? "", [.. body.Select(row => row[index])])
                {
                    Symbol = symbols?.ElementAtOrDefault(index),
                }),
        ];
    }

    public Column[] Columns { get; }

    /// <summary>The header's line, or null.</summary>
    public byte[]? Header { get; }

    /// <summary>The number of the first line of data.</summary>
    public long FirstLine { get; }

    /// <summary>The fewest cells that a sound row has.</summary>
    public int MinWidth { get; }

    /// <summary>The most cells that a sound row has, apart from empty ones.</summary>
    public int MaxWidth { get; }

    private static (int Known, int Distinct) Merit(SampleRow row, ReadSettings settings) => (
        row.Cells.Count(cell => FieldNames.RecogniseHeader(cell.Text, settings.Returns) is not null),
        row.Cells.Where(cell => cell.Text.Length > 0).DistinctBy(cell => cell.Text).Count());

    /// <summary>The symbol of each column, where a second header row gives them, as pandas writes it.</summary>
    private static string?[]? SymbolRow(List<SampleRow> rows, List<string> names)
    {
        var namesRepeat = names.Where(name => name.Length > 0).CountBy(name => name).Any(pair => pair.Value > 1);
        foreach (var row in rows)
        {
            var isTitled =
                FieldNames.Recognise(row[0].Text.TrimEnd('s'), false) is { Role: Role.Symbol, IsWeak: false };
            var symbols = new string?[row.Cells.Length];
            for (var index = isTitled ? 1 : 0; index < symbols.Length; index++)
            {
                // A merged cell has its text in the first column only.
                symbols[index] = row[index].Text.Length > 0 || index == 0 ? row[index].Text : symbols[index - 1];
            }

            var pairs = names.Zip(symbols).Where(pair => pair.First.Length > 0).ToList();
            if (isTitled || (namesRepeat && pairs.Distinct().Count() == pairs.Count))
            {
                return Array.ConvertAll(symbols, symbol => symbol is "" ? null : symbol);
            }
        }

        return null;
    }

    private int Agreements(SampleRow row) => row.Line.IsComment
        ? 0
        : _kinds.Where((kind, column) => row[column].IsValue && row[column].Kind == kind).Count();

    private bool IsData(SampleRow row)
    {
        var clashes = _kinds.Where(
            (kind, column) =>
                kind is not (CellKind.Text or CellKind.Missing)
                && row[column].Kind != CellKind.Missing
                && row[column].Kind != kind);
        return Agreements(row) > 0 && !clashes.Any() && (2 * row.Cells.Length > _kinds.Length || row.Cells.Length > 1);
    }

    private static bool MayBeHeader(SampleRow row, int filled)
    {
        // A comment is the header only if it names every column, as NumPy writes it.
        if (row.Line.IsComment && (row.Cells.Length != filled || filled == 1))
        {
            return false;
        }

        // Japanese and Chinese stocks have numbers for names, but then the first column has a word.
        var words = row.Cells.Count(cell => cell.Kind == CellKind.Text);
        var named = row.Cells.Count(cell => cell.Kind != CellKind.Missing);
        var knowsFirst = FieldNames.Recognise(row[0].Text, false) is { Role: Role.Time or Role.Date };
        return (words == named || (knowsFirst && row.Cells.All(cell => cell.Kind != CellKind.Date)))
            && words > 0
            && 2 * named >= filled
            && row.Cells.Length >= Math.Min(2, filled)
            && row.Filled >= Math.Min(2, filled);
    }

    /// <summary>The header's names, each over its own column.</summary>
    private List<string> Align(SampleRow header, int filled, Delimiter delimiter, ReadSettings settings)
    {
        var names = header.Cells.Select(cell => cell.Text).ToList();
        if (delimiter == Delimiter.Space)
        {
            if (names.FindIndex(name => name is "Adj" or "Adj." or "adj" or "ADJ") is >= 0 and var at
                && at + 1 < names.Count)
            {
                names[at] += $" {names[at + 1]}";
                names.RemoveAt(at + 1);
            }

            if (names.Count > _kinds.Length)
            {
                throw new UsageException(
                    $"line {header.Line.Number} has {names.Count} names for {_kinds.Length} columns "
                        + "parted by spaces; put quotes around the names that have spaces");
            }
        }

        // R and pandas give no name to the first column, which counts or dates the rows.
        var namesTime = names.Exists(name =>
            FieldNames.RecogniseHeader(name, false) is { Role: Role.Time or Role.Date });
        var clock = Array.IndexOf(_kinds, CellKind.Clock);
        var splitsTime = delimiter == Delimiter.Space && clock > 0;
        var timeIsAt = names.FindIndex(name =>
            FieldNames.RecogniseHeader(name, false) is { Role: Role.Time or Role.Date });
        var lacksFirst = namesTime ? Array.IndexOf(_kinds, CellKind.Date) == timeIsAt + 1 : _kinds[0] == CellKind.Date;
        if (names.Count < filled && lacksFirst)
        {
            names.Insert(0, "");
        }

        if (names.Count < filled && splitsTime && clock <= names.Count)
        {
            names.Insert(clock, "");
        }

        if (names.Count < filled && !settings.Map.NamesPrice)
        {
            var cause = delimiter == Delimiter.Comma ? "numbers with commas need quotes, and " : "";
            throw new UsageException($"the header on line {header.Line.Number} has {names.Count} fields and the rows "
                + $"have {filled}; {cause}--map can name columns by position");
        }

        return names;
    }

    private sealed class SampleRow(SampleLine line, Cell[] cells)
    {
        public SampleLine Line => line;

        public Cell[] Cells => cells;

        /// <summary>The cells up to the last one that is not empty.</summary>
        public int Filled { get; } = Array.FindLastIndex(cells, cell => cell.Text.Length > 0) + 1;

        public Cell this[int column] => column < cells.Length ? cells[column] : Cell.Empty;
    }
}
