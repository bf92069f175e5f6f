using System.Buffers;
using System.Text;
using SvStream.Engine;
using SvStream.Formats.Bytes;
using SvStream.Formats.Layouts;
using SvStream.Formats.Mapping;
using SvStream.Formats.Values;
using SvStream.Formats.Writing;

namespace SvStream.Formats.Tables;

/// <summary>The rows of a table, without its titles, comments, rules and footers.</summary>
internal sealed class TableRows : IRows
{
    private static readonly SearchValues<byte> Decoration = SearchValues.Create(" \t,;|\"-=+_:*`\u001a"u8);

    private static readonly string[] FooterWords =
    [
        "total",
        "grand total",
        "subtotal",
        "sum",
        "average",
        "mean",
        "highest",
        "lowest",
        "source",
        "note",
        "copyright",
        "disclaimer",
        "downloaded",
        "generated",
    ];

    private readonly LineReader _lines;
    private readonly CellSplitter _splitter;
    private readonly Heading _heading;
    private readonly Layout _layout;
    private readonly int _maxLength;

    /// <summary>The column that starts with a digit in nearly every row of data, and in no other line.</summary>
    private readonly int _telltale;

    private TableRows(Stream text, Delimiter delimiter, Heading heading, Layout layout, int maxLength)
    {
        _lines = new LineReader(text, maxLength);
        _splitter = new CellSplitter(delimiter);
        (_heading, _layout, _maxLength) = (heading, layout, maxLength);
        _telltale = layout.Time.Columns is [var first, ..] ? first : 0;
    }

    public Row Row { get; } = new();

    public long Remarks { get; private set; }

    /// <summary>Works out a table's delimiter, header and layout from its first lines.</summary>
    public static FileForm Recognise(FileContent content, ReadSettings settings)
    {
        var maxLength = settings.Limits.MessageBytes;
        var sample = SampleLine.ReadFirst(content.Open(), maxLength);
        if (sample.Count == 0)
        {
            throw new UsageException("it is empty");
        }

        var sorter = new CellSorter(settings.TimeFormat);
        var declared = DelimiterChoice.Declared(sample[0]);
        sample = declared is null ? sample : sample[1..];
        var delimiter = content.IsWorkbook ? Delimiter.Tab
            : declared is { } stated && Enum.IsDefined(stated) ? stated
            : DelimiterChoice.Choose(sample, sorter, settings.DecimalMark);
        var heading = new Heading(sample, delimiter, sorter, settings);
        var layout = new LayoutFinder(heading.Columns, settings, isJson: false).Find();
        var name = content.IsWorkbook ? "a workbook"
            : delimiter == Delimiter.None ? "one column"
            : $"{RecordNames.Of(delimiter)}-separated";
        return new FileForm(name, layout, () => new TableRows(content.Open(), delimiter, heading, layout, maxLength))
        {
            SuggestsDecimalComma = delimiter == Delimiter.Semicolon,
        };
    }

    public bool MoveNext()
    {
        var (lines, row) = (_lines, Row);
        while (lines.MoveNext())
        {
            var isClosed = lines.IsTooLong || _splitter.Split(lines.Buffer, lines.Start, lines.Length, row);
            var isComment = lines.Text is [< (byte)'0', ..] && SampleLine.StartsComment(lines.Text);
            if (!isClosed && !isComment && lines.TryCloseQuotes())
            {
                isClosed = _splitter.Split(lines.Buffer, lines.Start, lines.Length, row);
            }

            row.Origin = Origin.Line(lines.Number);
            row.SetText(lines.Buffer, lines.Start, lines.Length);
            if (lines.IsTooLong)
            {
                row.Clear(lines.Buffer);
                row.Flaw = Flaw.TooLong("line", _maxLength);
                return true;
            }

            if (isComment || lines.Number < _heading.FirstLine || (!StartsWithDigit(row[_telltale]) && IsRemark()))
            {
                Remarks += IsDecoration() || IsHeader() ? 0 : 1;
                continue;
            }

            if (!isClosed || row.Count < _heading.MinWidth || row.Count > _heading.MaxWidth)
            {
                row.Flaw = isClosed ? CheckWidth() : Flaw.Malformed("a quote is not closed");
            }

            return true;
        }

        return false;
    }

    private static bool StartsWithDigit(ReadOnlySpan<byte> cell) => cell is [>= (byte)'0' and <= (byte)'9', ..];

    private bool IsDecoration() => !_lines.Text.ContainsAnyExcept(Decoration);

    /// <summary>Files that were joined repeat their header, perhaps with its byte-order mark.</summary>
    private bool IsHeader() =>
        _heading.Header is { } header && _lines.Text.EndsWith(header) && _lines.Length - header.Length is 0 or 3;

    private bool IsRemark()
    {
        if (IsDecoration() || IsHeader())
        {
            return true;
        }

        if (!_lines.Text.ContainsAnyInRange((byte)'0', (byte)'9'))
        {
            RefuseAnotherHeader();
        }

        var first = 0;
        while (first < Row.Count && Row[first].IsEmpty)
        {
            first++;
        }

        // TOTAL and SUM are also symbols.
        var cell =
            first == _layout.Symbol && Row[_telltale].ContainsAnyInRange((byte)'0', (byte)'9') ? default : Row[first];
        foreach (var word in FooterWords)
        {
            if (cell.Length >= word.Length && Ascii.EqualsIgnoreCase(cell[..word.Length], word)
                && cell[word.Length..] is [] or [(byte)' ' or (byte)':' or (byte)'s', ..])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The rows after a header in another order would be read from the wrong columns.</summary>
    private void RefuseAnotherHeader()
    {
        var names = Row.ToStrings();
        var moved = names.Index().Count(name => FieldNames.Recognise(name.Item, false) is { IsWeak: false }
                && Array.FindIndex(_heading.Columns, column => column.Name == name.Item) is >= 0 and var was
                && was != name.Index);
        if (moved >= 2)
        {
            throw new UsageException(
                $"line {_lines.Number} starts a table with its columns in another order; split the file there");
        }
    }

    private Flaw? CheckWidth()
    {
        var count = Row.Count;
        while (count > _heading.MaxWidth && Row[count - 1].IsEmpty)
        {
            count--;
        }

        return count == _heading.MaxWidth
            ? null
            : Flaw.Malformed(
                $"the row {CellText.Quote(Row.Text)} has {count} {(count == 1 ? "field" : "fields")}, "
                + $"not {_heading.MaxWidth}");
    }
}
