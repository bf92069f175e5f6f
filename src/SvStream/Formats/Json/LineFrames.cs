using SvStream.Formats.Bytes;
using SvStream.Formats.Mapping;

namespace SvStream.Formats.Json;

/// <summary>Cuts a JSON file into messages.</summary>
internal interface IFrames
{
    /// <summary>The current message, until the next call.</summary>
    ReadOnlySpan<byte> Text { get; }

    /// <summary>The line on which it starts.</summary>
    long Line { get; }

    Flaw? Flaw { get; }

    bool MoveNext();
}

/// <summary>JSON Lines: each line is a message, so that a broken one costs no other.</summary>
internal sealed class LineFrames(Stream text, int maxLength) : IFrames
{
    private readonly LineReader _lines = new(text, maxLength);

    /// <summary>The line, without the byte-order mark that files which were joined have in their midst.</summary>
    public ReadOnlySpan<byte> Text => _lines.Text.StartsWith("\ufeff"u8) ? _lines.Text[3..] : _lines.Text;

    public long Line => _lines.Number;

    public Flaw? Flaw => _lines.IsTooLong ? Flaw.TooLong("line", maxLength) : null;

    public bool MoveNext()
    {
        while (_lines.MoveNext())
        {
            if (_lines.IsTooLong || Text.Trim(" \t"u8) is not ([] or [(byte)'#', ..] or [(byte)'/', (byte)'/', ..]))
            {
                return true;
            }
        }

        return false;
    }
}
