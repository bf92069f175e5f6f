using System.Text;
using System.Text.Unicode;

namespace SvStream.Formats.Values;

/// <summary>The bytes of a cell or a line, as text.</summary>
internal static class CellText
{
    private const int QuotedLength = 40;

    private static readonly string[] MissingWords =
    [
        ".",
        "..",
        "-",
        "--",
        "?",
        "na",
        "n/a",
        "n.a.",
        "#n/a",
        "#n/a n/a",
        "<na>",
        "nd",
        "null",
        "none",
        "nil",
        "\\n",
    ];

    /// <summary>The code page of most text that is not UTF-8.</summary>
    public static Encoding Western { get; } = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static string Decode(ReadOnlySpan<byte> text) =>
        (Utf8.IsValid(text) ? Encoding.UTF8 : Western).GetString(text);

    /// <summary>The start of a user's value, in quotes, for a message.</summary>
    public static string Quote(ReadOnlySpan<byte> text) =>
        Quote(Encoding.UTF8.GetString(text[..Math.Min(text.Length, 8 * QuotedLength)]));

    public static string Quote(string text) => text.Length <= QuotedLength ? $"'{text}'" : $"'{text[..QuotedLength]}…'";

    /// <summary>Whether the cell is empty, or one of the usual ways to say that there is no value.</summary>
    public static bool IsMissing(ReadOnlySpan<byte> text)
    {
        foreach (var word in MissingWords)
        {
            if (Ascii.EqualsIgnoreCase(text, word))
            {
                return true;
            }
        }

        return text.IsEmpty || text.SequenceEqual("–"u8) || text.SequenceEqual("—"u8);
    }

    /// <summary>Drops spaces, tabs and no-break spaces from both ends.</summary>
    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text)
    {
        while (true)
        {
            var trimmed = text.Trim(" \t\r\n"u8);
            trimmed = trimmed.StartsWith("\u00a0"u8) ? trimmed[2..] : trimmed;
            trimmed = trimmed.EndsWith("\u00a0"u8) ? trimmed[..^2] : trimmed;
            if (trimmed.Length == text.Length)
            {
                return text;
            }

            text = trimmed;
        }
    }
}
