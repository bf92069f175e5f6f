using System.Buffers;
using System.Text.Json;
using SvStream.Formats.Mapping;

namespace SvStream.Formats.Json;

/// <summary>
/// A message with its strings and numbers left blank. Nearly every message of a feed differs from the one before in
/// those alone, and so needs no parsing: its fields lie in the same blanks.
/// </summary>
internal sealed class MessageShape(int width)
{
    private const int MostBlanks = 64;

    /// <summary>A quote ends a plain string. An escape or a control character is left to the parser.</summary>
    private static readonly SearchValues<byte> StringStops =
        SearchValues.Create([(byte)'"', (byte)'\\', .. Enumerable.Range(0, ' ').Select(code => (byte)code)]);

    private readonly byte[] _example = new byte[Row.KeptBytes];
    private readonly Blank[] _blanks = new Blank[MostBlanks];
    private readonly int[] _blankOfColumn = new int[width];

    // The last one stays empty, for the columns that have no field.
    private readonly (int Start, int Length)[] _filled = new (int, int)[MostBlanks + 1];
    private int _count;
    private int _length;

    /// <summary>Takes the shape of a valid message of one tick, unless a column has another kind of value.</summary>
    /// <param name="message">The message, of at most <see cref="Row.KeptBytes"/>.</param>
    /// <param name="options">The options under which it is valid.</param>
    /// <param name="columns">The fields that were found in it.</param>
    public void Learn(ReadOnlySpan<byte> message, JsonReaderOptions options, ReadOnlySpan<Found> columns)
    {
        (_count, _length) = (0, 0);
        Array.Fill(_blankOfColumn, MostBlanks);
        for (var reader = new Utf8JsonReader(message, options); reader.Read();)
        {
            var isString = reader.TokenType == JsonTokenType.String;
            if (!isString && reader.TokenType != JsonTokenType.Number)
            {
                continue;
            }

            if (_count == MostBlanks)
            {
                return;
            }

            var token = (int)reader.TokenStartIndex;
            for (var column = 0; column < columns.Length; column++)
            {
                var isHere = columns[column].Kind == reader.TokenType && columns[column].Token == token;
                _blankOfColumn[column] = isHere ? _count : _blankOfColumn[column];
            }

            var start = isString ? token + 1 : token;
            _blanks[_count++] = new Blank(start, start + reader.ValueSpan.Length, isString);
        }

        for (var column = 0; column < columns.Length; column++)
        {
            if (columns[column].Kind != JsonTokenType.None && _blankOfColumn[column] == MostBlanks)
            {
                return;
            }
        }

        message.CopyTo(_example);
        _length = message.Length;
    }

    /// <summary>Whether the message has this shape, and is therefore valid.</summary>
    public bool Matches(ReadOnlySpan<byte> message)
    {
        if (_length == 0)
        {
            return false;
        }

        var (at, from) = (0, 0);
        for (var index = 0; index < _count; index++)
        {
            var blank = _blanks[index];
            if (!message[at..].StartsWith(_example.AsSpan(from, blank.Start - from)))
            {
                return false;
            }

            at += blank.Start - from;
            var length = blank.IsString ? message[at..].IndexOfAny(StringStops) : NumberLength(message[at..]);
            if (length < 0)
            {
                return false;
            }

            _filled[index] = (at, length);
            (at, from) = (at + length, blank.End);
        }

        return message[at..].SequenceEqual(_example.AsSpan(from, _length - from));
    }

    /// <summary>Gives a row the cells of the message that last matched, as places in that message.</summary>
    public void Fill(Row row)
    {
        foreach (var blank in _blankOfColumn)
        {
            row.Add(_filled[blank].Start, _filled[blank].Length);
        }
    }

    /// <summary>The length of the number that starts the text, by the grammar of RFC 8259; or −1.</summary>
    private static int NumberLength(ReadOnlySpan<byte> text)
    {
        var at = text is [(byte)'-', ..] ? 1 : 0;
        at = text[at..] is [(byte)'0', ..] ? at + 1 : AfterDigits(text, at);
        if (at > 0 && text[at..] is [(byte)'.', ..])
        {
            at = AfterDigits(text, at + 1);
        }

        if (at > 0 && text[at..] is [(byte)'e' or (byte)'E', .. var exponent])
        {
            at = AfterDigits(text, at + (exponent is [(byte)'+' or (byte)'-', ..] ? 2 : 1));
        }

        return at;
    }

    /// <summary>Where a run of one or more digits ends; or −1.</summary>
    private static int AfterDigits(ReadOnlySpan<byte> text, int start)
    {
        var end = start;
        while (end < text.Length && (uint)(text[end] - '0') <= 9)
        {
            end++;
        }

        return end > start ? end : -1;
    }

    /// <summary>Where a value lies in the example, without its quotes.</summary>
    private readonly record struct Blank(int Start, int End, bool IsString);
}
