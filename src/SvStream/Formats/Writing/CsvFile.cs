using System.Globalization;
using System.Text;
using nietras.SeparatedValues;

namespace SvStream.Formats.Writing;

/// <summary>Writes CSV whose text stays text in a spreadsheet. Disposing of it flushes it.</summary>
internal sealed class CsvFile : IDisposable
{
    private readonly StreamWriter _text;
    private readonly SepWriter _writer;

    /// <param name="stream">The destination, which stays open.</param>
    /// <param name="header">The names of the columns.</param>
    public CsvFile(Stream stream, IEnumerable<string> header)
    {
        _text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        _writer = Sep.New(',')
            .Writer(options => options with { Escape = true, WriteHeader = false })
            .To(_text, leaveOpen: true);
        Write([.. header.Select(name => (CsvCell)name)]);
    }

    public void Write(params ReadOnlySpan<CsvCell> cells)
    {
        using var row = _writer.NewRow();
        Span<char> buffer = stackalloc char[40];
        for (var column = 0; column < cells.Length; column++)
        {
            row[column].Set(cells[column].Spell(buffer));
        }
    }

    public void Flush() => _text.Flush();

    public void Dispose()
    {
        _writer.Dispose();
        _text.Dispose();
    }
}

/// <summary>A text, a number or a time in UTC. Null and NaN are empty cells.</summary>
internal readonly record struct CsvCell(string? Text, double Number, DateTime? Time)
{
    public static implicit operator CsvCell(string text) => new(text, double.NaN, null);

    public static implicit operator CsvCell(double number) => new(null, number, null);

    public static implicit operator CsvCell(DateTime? time) => new(null, double.NaN, time);

    public ReadOnlySpan<char> Spell(Span<char> buffer)
    {
        var length = 0;
        if (Time is { } time)
        {
            time.TryFormat(buffer, out length, "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);
        }
        else if (double.IsFinite(Number))
        {
            Number.TryFormat(buffer, out length, default, CultureInfo.InvariantCulture);
        }

        return Text is null ? buffer[..length] : Inert(Text);
    }

    /// <summary>
    /// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. Where semicolons part
    /// the cells, one starts after each of them too.
    /// </summary>
    private static string Inert(string text)
    {
        if (!text.AsSpan().ContainsAny("=+-@") && !text.Any(char.IsControl))
        {
            return text;
        }

        var inert = new StringBuilder();
        var startsCell = true;
        foreach (var character in text)
        {
            inert.Append(startsCell && character is '=' or '+' or '-' or '@' ? "'" : "");
            inert.Append(char.IsControl(character) ? '\ufffd' : character);
            startsCell = character == ';' || (startsCell && character is ' ' or '"');
        }

        return inert.ToString();
    }
}
