using System.Text;

namespace SvStream.Formats.Values;

/// <summary>
/// Reads what follows a time: <c>Z</c>, <c>-05:00</c>, <c>GMT+0100</c>, <c>EST</c> or <c>US/Eastern</c>.
/// </summary>
internal static class ZoneText
{
    /// <summary>CST, IST and BST are left out: each names several zones.</summary>
    private static readonly (string Name, int Hours)[] Abbreviations =
    [
        ("EST", -5),
        ("EDT", -4),
        ("CDT", -5),
        ("MST", -7),
        ("MDT", -6),
        ("PST", -8),
        ("PDT", -7),
        ("CET", 1),
        ("CEST", 2),
        ("EET", 2),
        ("EEST", 3),
        ("JST", 9),
        ("KST", 9),
        ("HKT", 8),
        ("SGT", 8),
        ("AEST", 10),
        ("AEDT", 11),
    ];

    /// <summary>Whether the text is empty or names a zone in any way.</summary>
    public static bool IsZone(ReadOnlySpan<byte> text) =>
        text.IsEmpty || TryReadOffset(text, out _) || IsAbbreviation(text) || Find(text) is not null;

    public static bool TryReadOffset(ReadOnlySpan<byte> text, out long ticks)
    {
        ticks = 0;
        foreach (var (name, hours) in char.IsAsciiLetter((char)text[0]) && text.Length > 1 ? Abbreviations : [])
        {
            if (Ascii.Equals(text, name))
            {
                ticks = hours * TimeSpan.TicksPerHour;
                return true;
            }
        }

        var cursor = new TextCursor(text);
        var isUtc = cursor.Take("Z"u8) || cursor.Take("UTC"u8) || cursor.Take("GMT"u8);
        cursor.SkipSpaces();
        var sign = cursor.Next == '-' ? -1 : 1;
        if (!cursor.TakeOneOf("+-"u8))
        {
            return isUtc && IsRemark(cursor);
        }

        var digits = cursor.Digits;
        if (digits is not (1 or 2 or 4))
        {
            return false;
        }

        var hour = cursor.TakeNumber(Math.Min(digits, 2));
        cursor.TakeOneOf(":"u8);
        var minute = cursor.Digits == 2 ? cursor.TakeNumber(2) : 0;
        ticks = sign * new TimeSpan(hour, minute, 0).Ticks;
        cursor.SkipSpaces();
        return hour <= 14 && minute < 60 && (IsRemark(cursor) || IsAbbreviation(cursor.Rest));
    }

    /// <summary>The zone of an IANA name, or null.</summary>
    public static TimeZoneInfo? Find(ReadOnlySpan<byte> text)
    {
        var name = text.Length < 48 && text.Contains((byte)'/') ? Encoding.UTF8.GetString(text).Trim('[', ']') : "";
        var isName =
            name is [not '/', ..] && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '/' or '_' or '-' or '+');
        return isName && TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) ? zone : null;
    }

    public static bool IsAbbreviation(ReadOnlySpan<byte> text) =>
        text.Length is >= 2 and <= 5 && !text.ContainsAnyExceptInRange((byte)'A', (byte)'Z');

    /// <summary>Java and JavaScript add the zone's name in brackets.</summary>
    private static bool IsRemark(TextCursor cursor) =>
        cursor.Rest is [] or [(byte)'[', .., (byte)']'] or [(byte)'(', .., (byte)')'];
}
