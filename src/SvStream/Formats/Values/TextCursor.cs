using System.Text;

namespace SvStream.Formats.Values;

/// <summary>Takes digits, words and separators off the front of a text.</summary>
internal ref struct TextCursor(ReadOnlySpan<byte> text)
{
    public ReadOnlySpan<byte> Rest { get; set; } = text;

    /// <summary>The next byte, or zero at the end.</summary>
    public readonly char Next => Rest.IsEmpty ? '\0' : (char)Rest[0];

    /// <summary>How many digits come next.</summary>
    public readonly int Digits =>
        Rest.IndexOfAnyExceptInRange((byte)'0', (byte)'9') is >= 0 and var end ? end : Rest.Length;

    /// <summary>The letters that come next, with any beyond ASCII.</summary>
    public readonly ReadOnlySpan<byte> Word
    {
        get
        {
            var length = 0;
            while (length < Rest.Length && (char.IsAsciiLetter((char)Rest[length]) || Rest[length] >= 0x80))
            {
                length++;
            }

            return Rest[..length];
        }
    }

    /// <summary>Takes this many digits, at most nine, which the caller has seen to be there.</summary>
    public int TakeNumber(int digits)
    {
        var number = 0;
        foreach (var digit in Rest[..digits])
        {
            number = number * 10 + digit - '0';
        }

        Rest = Rest[digits..];
        return number;
    }

    /// <summary>Takes the text if it comes next, in either case.</summary>
    public bool Take(ReadOnlySpan<byte> text)
    {
        var found = Rest.StartsWith(text)
            || (Rest.Length >= text.Length && Ascii.EqualsIgnoreCase(Rest[..text.Length], text));
        Rest = found ? Rest[text.Length..] : Rest;
        return found;
    }

    /// <summary>Takes the next byte if it is one of these.</summary>
    public bool TakeOneOf(ReadOnlySpan<byte> choices)
    {
        var found = !Rest.IsEmpty && choices.Contains(Rest[0]);
        Rest = found ? Rest[1..] : Rest;
        return found;
    }

    public void SkipSpaces()
    {
        while (TakeOneOf(" "u8) || Take("\u00a0"u8) || Take("\u202f"u8))
        {
        }
    }
}
