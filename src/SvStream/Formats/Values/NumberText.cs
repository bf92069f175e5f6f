using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace SvStream.Formats.Values;

internal enum DecimalMark
{
    Point = '.',
    Comma = ',',
}

/// <summary>
/// Reads numbers as people write them: <c>1234.5</c>, <c>$1,234.50</c>, <c>1.234,5 €</c>, <c>(0.3%)</c>.
/// </summary>
internal static class NumberText
{
    private const int MaxLength = 96;

    /// <summary>
    /// Longer ones first. Signs of one character, such as € and £, are known by their Unicode category.
    /// </summary>
    private static readonly string[] Currencies =
    [
        "USDT", "USD", "EUR", "GBP", "GBX", "CHF", "JPY", "CNY", "CAD", "AUD", "NZD", "HKD", "SGD", "INR", "KRW", "SEK",
        "NOK", "DKK", "PLN", "CZK", "HUF", "RUB", "TRY", "BRL", "MXN", "ZAR", "BTC", "US$", "HK$", "NZ$", "CA$", "Fr.",
        "Rs.", "kr.", "A$", "C$", "R$", "S$", "kr", "zł", "Kč", "Rs", "円", "元",
    ];

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18];

    /// <summary>Gives the nearest double. NaN and the infinities count as numbers, for the engine to reject.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, DecimalMark mark, out double value)
    {
        if (text.Length is > 0 and <= 19)
        {
            ulong digits = 0;
            var markAt = -1;
            var index = 0;
            for (; index < text.Length; index++)
            {
                var digit = (uint)(text[index] - '0');
                if (digit <= 9)
                {
                    digits = digits * 10 + digit;
                }
                else if (text[index] == (byte)mark && markAt < 0 && text.Length > 1)
                {
                    markAt = index;
                }
                else
                {
                    break;
                }
            }

            // Both operands are exact, so the quotient is correctly rounded (Clinger 1990).
            if (index == text.Length && digits <= 1UL << 53)
            {
                value = markAt < 0 ? (long)digits : (long)digits / PowersOfTen[text.Length - 1 - markAt];
                return true;
            }
        }

        return TryParseAnyForm(text, mark, out value);
    }

    /// <summary>Also reads the abbreviations of traded volume, such as <c>3.33B</c>.</summary>
    public static bool TryParseQuantity(ReadOnlySpan<byte> text, DecimalMark mark, out double value)
    {
        var scale = text.IsEmpty ? 1 : (char)text[^1] switch { 'K' or 'k' => 1e3, 'M' => 1e6, 'B' => 1e9, _ => 1 };
        if (scale > 1 && TryParse(text[..^1], mark, out value))
        {
            value *= scale;
            return true;
        }

        return TryParse(text, mark, out value);
    }

    private static bool TryParseAnyForm(ReadOnlySpan<byte> text, DecimalMark mark, out double value)
    {
        value = double.NaN;
        if (text.IsEmpty || text.Contains((byte)0))
        {
            return false;
        }

        if (mark == DecimalMark.Point
            && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return true;
        }

        if (text.Length > MaxLength)
        {
            return false;
        }

        Span<char> characters = stackalloc char[MaxLength];
        var length = (Utf8.IsValid(text) ? Encoding.UTF8 : CellText.Western).GetChars(text, characters);
        foreach (ref var character in characters[..length])
        {
            // East Asian keyboards type full-width forms of the same characters.
            character = character is >= '！' and <= '～' ? (char)(character - '！' + '!') : character;
        }

        var body = Undress(characters[..length], out var signs, out var negative);
        if (body.Equals("inf", StringComparison.OrdinalIgnoreCase) || body is "∞" or "Infinity")
        {
            value = double.PositiveInfinity;
        }
        else if (body.Equals("nan", StringComparison.OrdinalIgnoreCase))
        {
            value = double.NaN;
        }
        else if (!TryParseGrouped(body, (char)mark, out value))
        {
            return false;
        }

        value = negative ? -value : value;
        return signs <= 1;
    }

    /// <summary>Takes signs, accountants' brackets, currencies and the percent sign off both ends.</summary>
    private static ReadOnlySpan<char> Undress(ReadOnlySpan<char> text, out int signs, out bool negative)
    {
        signs = 0;
        negative = false;
        for (var before = -1; text.Length != before && !text.IsEmpty;)
        {
            before = text.Length;
            if (text is ['(', .., ')'] or ['-' or '−' or '–', _, ..] or [_, .., '-'] or ['+', ..])
            {
                signs++;
                negative = text[0] != '+';
                text =
                    text is ['(', .., ')'] ? text[1..^1]
                    : text[0] is '-' or '−' or '–' or '+' ? text[1..]
                    : text[..^1];
            }

            text = WithoutCurrency(text.TrimEnd('%').Trim());
        }

        return text;
    }

    private static ReadOnlySpan<char> WithoutCurrency(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty || (char.IsAsciiDigit(text[0]) && char.IsAsciiDigit(text[^1])))
        {
            return text;
        }

        if (char.GetUnicodeCategory(text[0]) == UnicodeCategory.CurrencySymbol)
        {
            return text[1..];
        }

        foreach (var currency in Currencies)
        {
            // A code that touches the digits, as in EUR3 or USD2024, is more likely a name than an amount.
            var apart = currency.Length < text.Length && (currency.Length < 3 || !char.IsAsciiLetter(currency[^1])
                || !char.IsAsciiDigit(text[currency.Length]));
            if (apart && text.StartsWith(currency))
            {
                return text[currency.Length..];
            }

            if (text.EndsWith(currency))
            {
                return text[..^currency.Length];
            }
        }

        return char.GetUnicodeCategory(text[^1]) == UnicodeCategory.CurrencySymbol ? text[..^1] : text;
    }

    /// <summary>Thousands must be in their places, or <c>1,5</c> would pass for fifteen.</summary>
    private static bool TryParseGrouped(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = double.NaN;
        Span<char> plain = stackalloc char[MaxLength];
        var (length, run, index) = (0, 0, 0);
        var separator = '\0';
        for (; index < text.Length && text[index] != mark && text[index] is not ('e' or 'E'); index++)
        {
            var character = text[index];
            if (char.IsAsciiDigit(character))
            {
                plain[length++] = character;
                run++;
                continue;
            }

            // Indian lakhs and crores go in twos.
            var inPlace = separator == '\0'
                ? run is >= 1 and <= 3 && plain[0] != '0'
                : character == separator && (run == 3 || (run == 2 && separator == ','));
            if (!inPlace || character is not ('.' or ',' or '\'' or '’' or ' ' or '\u00a0' or '\u202f' or '\u2009'))
            {
                return false;
            }

            (separator, run) = (character, 0);
        }

        var rest = text[index..];
        if ((separator != '\0' && run != 3) || rest is [_, ..] && (rest[1..].ContainsAny('.', ',') || rest[^1] == mark))
        {
            return false;
        }

        rest.Replace(plain[length..], mark, '.');
        const NumberStyles Unsigned = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return double.TryParse(plain[..(length + rest.Length)], Unsigned, CultureInfo.InvariantCulture, out value);
    }
}
