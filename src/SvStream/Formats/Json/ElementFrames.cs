using SvStream.Formats.Bytes;
using SvStream.Formats.Mapping;

namespace SvStream.Formats.Json;

/// <summary>
/// A JSON document of any length, whatever its lines: each element of an array is a message, and so is an object
/// outside any array. An object too long for one message is opened at its long array, whose elements each go out
/// wrapped in the fields that came before it.
/// </summary>
internal sealed class ElementFrames(Stream text, int maxLength) : IFrames
{
    private readonly ByteWindow _window = new(text);
    private Scanner _scanner;
    private int _length;
    private long _line = 1;
    private bool _inArray;
    private bool _isUnfinished;
    private (byte[] Before, int Depth)? _wrapper;
    private byte[] _wrapped = [];

    public ReadOnlySpan<byte> Text => _wrapper is null ? _window.Span[.._length] : _wrapped;

    public long Line => _line;

    public Flaw? Flaw { get; private set; }

    public bool MoveNext()
    {
        PassCurrent();
        while (_window.Length > 0 || _window.Fill())
        {
            var next = _window.Span[0];
            if (next is (byte)'#' or (byte)'/' or (byte)'`' && !_inArray)
            {
                DropRestOfLine();
                continue;
            }
            else if (next == '[' && !_inArray)
            {
                _inArray = true;
            }
            else if (next == ']' && _inArray)
            {
                // What follows the long array in its wrapper holds no ticks.
                (_scanner, _isUnfinished) = (new Scanner { Depth = _wrapper?.Depth ?? 0 }, _wrapper is not null);
                (_inArray, _wrapper, _length) = (false, null, 1);
                PassCurrent();
                continue;
            }
            else if (!" \t\r\n,"u8.Contains(next))
            {
                if (TakeValue())
                {
                    return true;
                }

                continue;
            }

            Drop(1);
        }

        Flaw = _inArray ? Flaw.Malformed("the file ends before its array does") : null;
        (_inArray, _wrapper) = (false, null);
        return Flaw is not null;
    }

    private void Drop(int count)
    {
        _line += _window.Span[..count].Count((byte)'\n');
        _window.Drop(count);
    }

    /// <summary>No value starts as a comment or a Markdown fence does.</summary>
    private void DropRestOfLine()
    {
        while (!_window.Span.Contains((byte)'\n') && _window.Length <= maxLength && _window.Fill())
        {
        }

        Drop(_window.Span.IndexOf((byte)'\n') is >= 0 and var end ? end : _window.Length);
    }

    /// <summary>Drops the last message, with the rest of one that was too long to keep.</summary>
    private void PassCurrent()
    {
        Drop(_length);
        while (_isUnfinished && (_window.Length > 0 || _window.Fill()))
        {
            var end = _scanner.FindEnd(_window.Span, 0);
            _isUnfinished = end < 0;
            Drop(end < 0 ? _window.Length : end);
        }

        (_length, _isUnfinished) = (0, false);
    }

    /// <returns>False if the value turned out to be a wrapper, and is now open.</returns>
    private bool TakeValue()
    {
        _scanner = default;
        var (end, searched) = (-1, 0);
        while (end < 0 && searched <= maxLength && (searched < _window.Length || _window.Fill()))
        {
            var limit = (int)Math.Min(_window.Length, maxLength + 1L);
            (end, searched) = (_scanner.FindEnd(_window.Span[..limit], searched), limit);
        }

        _length = Math.Max(1, end < 0 ? searched : end);
        if (_length > maxLength && !_inArray && _scanner.Array is var (start, depth))
        {
            (_wrapper, _inArray, _length) = ((_window.Span[..start].ToArray(), depth), true, 0);
            Drop(start);
            return false;
        }

        _isUnfinished = end < 0;
        Flaw = _length > maxLength ? Flaw.TooLong("JSON element", maxLength)
            : end < 0 && _scanner.Depth > 0 ? Flaw.Malformed("a bracket is still open at the end of the file")
            : null;
        _inArray &= Flaw is null || _length > maxLength;
        if (_wrapper is var (before, levels))
        {
            _wrapped = [.. before, .. _window.Span[.._length], (byte)']', .. Enumerable.Repeat((byte)'}', levels)];
        }

        return true;
    }

    /// <summary>Follows brackets and strings, and nothing else, to the end of a value.</summary>
    private struct Scanner
    {
        private bool _inString;
        private bool _isEscaped;

        public int Depth { get; set; }

        /// <summary>Where the elements of the outermost open array start, and the objects around it.</summary>
        public (int Start, int Depth)? Array { get; private set; }

        /// <returns>The value's length, or −1 if it goes on.</returns>
        public int FindEnd(ReadOnlySpan<byte> text, int from)
        {
            for (var index = from; index < text.Length; index++)
            {
                var next = (char)text[index];
                if (_inString)
                {
                    // No string spans lines, so a lost quote costs only its own.
                    _inString = next != '\n' && (_isEscaped || next != '"');
                    _isEscaped = _inString && !_isEscaped && next == '\\';
                }
                else if (next is '{' or '[')
                {
                    Array ??= next == '[' ? (index + 1, Depth) : null;
                    Depth++;
                }
                else if (Depth == 0 && next is ',' or ']' or '\n')
                {
                    return index;
                }
                else if (next is '}' or ']')
                {
                    Array = --Depth <= Array?.Depth ? null : Array;
                    if (Depth <= 0)
                    {
                        return index + 1;
                    }
                }
                else
                {
                    _inString = next == '"';
                }
            }

            return -1;
        }
    }
}
