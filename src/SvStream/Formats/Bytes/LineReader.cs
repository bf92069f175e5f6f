namespace SvStream.Formats.Bytes;

/// <summary>Cuts text into lines that end in LF, CRLF or CR. Its memory is bounded by the limit on a line.</summary>
internal sealed class LineReader(Stream stream, int maxLength)
{
    /// <summary>A quote that is still open after this many lines is a stray one.</summary>
    private const int MaxLinesInQuotes = 20;

    private readonly ByteWindow _window = new(stream);
    private Extent _line;

    /// <summary>Holds the line, from <see cref="Start"/>, until the next call.</summary>
    public byte[] Buffer => _window.Buffer;

    public int Start => _window.Start;

    public int Length => _line.Length;

    public ReadOnlySpan<byte> Text => new(Buffer, Start, Length);

    /// <summary>The line's number, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Whether the line is past the limit. <see cref="Text"/> may then be only its start.</summary>
    public bool IsTooLong => Length > maxLength;

    public bool MoveNext()
    {
        // The rest of an endless line is passed over only now, so that its refusal comes at once.
        while (IsTooLong && _line.End == 0)
        {
            _window.Drop(Length);
            Scan(0);
        }

        _window.Drop(_line.Length + (_line.End == 0 ? 0 : 1));
        if (_line.End == '\r' && IsLineFeed(0))
        {
            _window.Drop(1);
        }

        Number += 1 + _line.Breaks;
        _line.Breaks = 0;
        return Scan(0);
    }

    /// <summary>Extends a line that ends inside quotes to the end of the line where a cell closes them.</summary>
    /// <returns>False, with the line as it was, if there is none.</returns>
    public bool TryCloseQuotes()
    {
        var first = _line;
        while (_line.End != 0 && _line.Breaks < MaxLinesInQuotes)
        {
            var from = Length + 1;
            from += _line.End == '\r' && IsLineFeed(from) ? 1 : 0;
            _line.Breaks++;
            if (!Scan(from) || IsTooLong)
            {
                break;
            }

            var added = Text[from..];
            if (added.Count((byte)'"') % 2 == 1)
            {
                var after = added[added.IndexOf((byte)'"')..].TrimStart((byte)'"');
                if (after is [] or [(byte)',' or (byte)';' or (byte)'\t' or (byte)'|' or (byte)' ', ..]
                    || added.IndexOf("\"\""u8) == added.IndexOf((byte)'"'))
                {
                    return true;
                }

                break;
            }
        }

        _line = first;
        return false;
    }

    private bool IsLineFeed(int offset) => (offset < _window.Length || _window.Fill()) && _window.Span[offset] == '\n';

    private bool Scan(int from)
    {
        for (var searched = from; ;)
        {
            var text = _window.Span;
            var index = text[searched..].IndexOfAny((byte)'\n', (byte)'\r');
            if (index >= 0)
            {
                (_line.Length, _line.End) = (searched + index, text[searched + index]);
                return true;
            }

            searched = text.Length;
            if (searched > maxLength || !_window.Fill())
            {
                (_line.Length, _line.End) = (searched, 0);
                return searched > from;
            }
        }
    }

    /// <summary>A line's length, the byte that ends it or zero, and the line breaks inside its quotes.</summary>
    private record struct Extent(int Length, byte End, int Breaks);
}
