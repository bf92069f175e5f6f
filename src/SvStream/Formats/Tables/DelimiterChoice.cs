using SvStream.Formats.Layouts;
using SvStream.Formats.Values;

namespace SvStream.Formats.Tables;

/// <summary>Finds a table's delimiter: the one that leaves most digits in cells that are numbers or times.</summary>
internal static class DelimiterChoice
{
    private const int MaxLines = 80;

    /// <summary>
    /// What each is given in advance, as a share of the digits. Commas and spaces also occur inside values.
    /// </summary>
    private static readonly (Delimiter Delimiter, double Start)[] Candidates =
    [
        (Delimiter.Tab, 0.25), (Delimiter.Semicolon, 0.25), (Delimiter.Pipe, 0.25), (Delimiter.Comma, 0.1),
        (Delimiter.None, 0.05), (Delimiter.Space, 0),
    ];

    /// <summary>Excel's own way to say it, in a first line such as <c>sep=;</c>.</summary>
    public static Delimiter? Declared(SampleLine first) =>
        first.Text.AsSpan().Trim((byte)'"') is [(byte)'s', (byte)'e', (byte)'p', (byte)'=', var mark, ..]
            ? (Delimiter)mark
            : null;

    public static Delimiter Choose(List<SampleLine> sample, CellSorter sorter, DecimalMark? mark)
    {
        var lines = sample.Where(line => !line.IsComment).Take(MaxLines).ToList();
        return Candidates.MaxBy(each => each.Start + Score(lines, each.Delimiter, sorter)
            - (each.Delimiter == Delimiter.Comma && mark == DecimalMark.Comma ? 0.15 : 0)).Delimiter;
    }

    /// <summary>
    /// A time and a whole price, parted by a comma, can pass for one time or number with a decimal comma.
    /// </summary>
    private static bool IsSound(Cell cell, Delimiter delimiter) => cell.IsValue
        && (delimiter is not (Delimiter.None or Delimiter.Space)
            || cell.Text.IndexOf(',') < (cell.Kind == CellKind.Number ? 8 : 0));

    private static double Score(List<SampleLine> lines, Delimiter delimiter, CellSorter sorter)
    {
        if (delimiter is not (Delimiter.None or Delimiter.Space)
            && !lines.Exists(line => line.Text.Contains((byte)delimiter)))
        {
            return double.NegativeInfinity;
        }

        var rows = lines.ConvertAll(line => line.Split(delimiter, sorter));
        var body = rows.FindAll(row => Array.Exists(row, cell => cell.IsValue));
        var width = body.Count == 0 ? 0 : body.Select(row => row.Length).Commonest();
        if (width == 0 || (width == 1 && delimiter != Delimiter.None))
        {
            return delimiter == Delimiter.None ? -1 : double.NegativeInfinity;
        }

        static double Digits(IEnumerable<Cell> cells) => cells.Sum(cell => cell.Text.Count(char.IsAsciiDigit));
        var share =
            Digits(body.SelectMany(row => row).Where(cell => IsSound(cell, delimiter)))
            / (1 + Digits(rows.SelectMany(row => row)));

        // Under a header of one word, 185,20 is one number; under two, it is two.
        var header = rows.TakeWhile(row => row.Length != width || !Array.Exists(row, cell => cell.IsValue))
            .LastOrDefault();
        var fits =
            header?.Length == width
            && (delimiter != Delimiter.None || header[0].Text.IndexOfAny([',', ';', '\t', '|']) < 0);
        return share + (fits && share > 0.1 ? 0.2 : 0);
    }
}
