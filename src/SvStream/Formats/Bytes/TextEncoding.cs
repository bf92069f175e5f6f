using System.Buffers;
using System.Text;
using SvStream.Formats.Mapping;

namespace SvStream.Formats.Bytes;

/// <summary>Tells a text's encoding from its first bytes.</summary>
internal static class TextEncoding
{
    private static readonly Encoding[] Marked =
        [Encoding.UTF8, Encoding.UTF32, new UTF32Encoding(true, true), Encoding.Unicode, Encoding.BigEndianUnicode];

    /// <summary>Western, Central European, Cyrillic, Chinese, Japanese and Korean.</summary>
    private static readonly int[] CodePages = [1252, 1250, 1251, 936, 932, 949];

    /// <returns>The encoding, or null for UTF-8; and the length of the byte-order mark.</returns>
    public static (Encoding? Encoding, int MarkLength) Detect(byte[] start, Encoding? stated)
    {
        var marked = Array.Find(Marked, encoding => start.AsSpan().StartsWith(encoding.Preamble));
        var encoding = marked ?? stated ?? UnmarkedUtf16(start) ?? (IsMostlyUtf8(start) ? null : BestCodePage(start));
        return (encoding is UTF8Encoding ? null : encoding, marked?.Preamble.Length ?? 0);
    }

    private static Encoding? UnmarkedUtf16(byte[] start)
    {
        var pairs = start.Take(512).Chunk(2).ToList();
        return pairs.Count(pair => pair is [not 0, 0]) > 0.7 * pairs.Count ? Encoding.Unicode
            : pairs.Count(pair => pair is [0, not 0]) > 0.7 * pairs.Count ? Encoding.BigEndianUnicode
            : null;
    }

    /// <summary>One stray byte does not turn UTF-8 into a code page.</summary>
    private static bool IsMostlyUtf8(ReadOnlySpan<byte> text)
    {
        var balance = 0;
        while (text.IndexOfAnyInRange((byte)0x80, (byte)0xFF) is >= 0 and var index)
        {
            var status = Rune.DecodeFromUtf8(text[index..], out _, out var length);
            balance += status == OperationStatus.InvalidData ? -2 : 1;
            text = text[(index + length)..];
        }

        return balance >= 0;
    }

    /// <summary>
    /// Digits are the same in all code pages. The one in which most headers make sense is the likeliest.
    /// </summary>
    private static Encoding BestCodePage(byte[] start) => CodePages
        .Select(page => CodePagesEncodingProvider.Instance.GetEncoding(page)!)
        .MaxBy(encoding => encoding.GetString(start, 0, Math.Min(start.Length, 2048))
            .Split([',', ';', '\t', '|', '\r', '\n'])
            .Count(word => FieldNames.Recognise(word, returns: false) is not null))!;
}
