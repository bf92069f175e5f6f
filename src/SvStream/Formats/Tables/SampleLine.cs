using SvStream.Formats.Bytes;
using SvStream.Formats.Layouts;
using SvStream.Formats.Mapping;

namespace SvStream.Formats.Tables;

/// <summary>One of a table's first lines.</summary>
internal sealed record SampleLine(long Number, byte[] Text)
{
    private const int MaxLines = 300;
    private const int MaxBytes = 1 << 19;

    public bool IsComment => StartsComment(Text);

    public static bool StartsComment(ReadOnlySpan<byte> line) =>
        line.TrimStart(" \t\""u8) is [(byte)'#', ..] or [(byte)'/', (byte)'/', ..];

    /// <summary>The first lines that are not blank.</summary>
    public static List<SampleLine> ReadFirst(Stream text, int maxLength)
    {
        var sample = new List<SampleLine>();
        var lines = new LineReader(text, maxLength);
        for (long bytes = 0; sample.Count < MaxLines && (bytes < MaxBytes || sample.Count < 10) && lines.MoveNext();)
        {
            if (lines.IsTooLong && sample.Count == 0)
            {
                throw new UsageException($"line {lines.Number}: {Flaw.TooLong("line", maxLength).Message}");
            }

            if (lines.IsTooLong || lines.Text.Trim(" \t"u8).IsEmpty)
            {
                continue;
            }

            if (lines.Text.Count((byte)'"') % 2 == 1 && !StartsComment(lines.Text))
            {
                lines.TryCloseQuotes();
            }

            sample.Add(new SampleLine(lines.Number, lines.Text.ToArray()));
            bytes += lines.Length;
        }

        return sample;
    }

    /// <summary>The cells, without the sign of a comment.</summary>
    public Cell[] Split(Delimiter delimiter, CellSorter sorter)
    {
        var row = new Row();
        var start = IsComment ? Text.Length - Text.AsSpan().TrimStart("#/ \t"u8).Length : 0;
        new CellSplitter(delimiter).Split(Text, start, Text.Length - start, row);
        return sorter.Sort(row);
    }
}
