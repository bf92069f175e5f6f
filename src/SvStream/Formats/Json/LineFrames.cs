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

    /// <summary>Whether the text starts with a comment, or with the fence that Markdown puts around code.</summary>
    public static bool IsRemark(ReadOnlySpan<byte> text) =>
        text.StartsWith("#"u8) || text.StartsWith("//"u8) || text.StartsWith("```"u8);

    public bool MoveNext()
    {
        while (_lines.MoveNext())
        {
            if (_lines.IsTooLong || (Text.TrimStart(" \t"u8) is { IsEmpty: false } line && !IsRemark(line)))
            {
                return true;
            }
        }

        return false;
    }
}
