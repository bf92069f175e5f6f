using System.Globalization;
using System.Text;

namespace SvStream.Formats.Values;

/// <summary>Turns the times of one source, in order, into UTC.</summary>
/// <param name="format">How to read what does not explain itself.</param>
/// <param name="zone">The zone of times without an offset.</param>
/// <param name="rowsAreBars">Whether a symbol has at most one row for each time.</param>
/// <param name="zonesBySymbol">The symbols that have another zone.</param>
internal sealed class TimeReader(
    TimeFormat format,
    TimeZoneInfo zone,
    bool rowsAreBars = false,
    IReadOnlyDictionary<string, TimeZoneInfo>? zonesBySymbol = null)
{
    private const int MaxLength = 100;
    private const int MinuteLength = 16;

    private readonly ZoneOffsets _clock = new(zone, rowsAreBars);
    private readonly Dictionary<string, ZoneOffsets> _ownClocks =
        zonesBySymbol?.ToDictionary(pair => pair.Key, pair => new ZoneOffsets(pair.Value, rowsAreBars)) ?? [];

    private readonly byte[] _minute = "1970-01-01T00:00"u8.ToArray();
    private long _minuteTicks = DateTime.UnixEpoch.Ticks;
    private (byte[] Name, ZoneOffsets? Clock) _named = ([], null);

    public bool TryRead(ReadOnlySpan<byte> text, string symbol, out DateTime utc)
    {
        var read = (format.Pattern is null && TryReadQuickly(text, symbol, out var ticks))
            || TryReadAnyForm(text, symbol, out ticks);
        utc = new DateTime(read ? ticks : 0, DateTimeKind.Utc);
        return read;
    }

    /// <summary>Why <see cref="TryRead"/> refused the text, and what would settle it.</summary>
    public string Explain(ReadOnlySpan<byte> text)
    {
        var time = $"the time {CellText.Quote(text)}";
        if (DateText.TryParse(text, format.Order, out var written) && ZoneText.IsAbbreviation(written.Zone))
        {
            return $"{time} ends in an abbreviation that names no single zone; give --time-zone";
        }

        if (format.Pattern is not null)
        {
            return $"{time} does not match --time-format '{format.Pattern}'";
        }

        var ordered = DateText.TryParse(text, DateOrder.DayFirst, out written) && written.DependsOnOrder
            || DateText.TryParse(text, DateOrder.MonthFirst, out written) && written.DependsOnOrder;
        return !ordered ? $"{time} is not a date or an epoch in a known form; --time-format takes a pattern for it"
            : format.Order == DateOrder.Unknown ? $"{time} needs --time-format to say whether the day or month is first"
            : $"{time} has its day and month in another order than the other rows";
    }

    /// <summary>
    /// The forms of nearly all ticks: a whole epoch, and ISO 8601 in the same minute as the last one.
    /// </summary>
    private bool TryReadQuickly(ReadOnlySpan<byte> text, string symbol, out long ticks)
    {
        ticks = 0;
        if (text.Length >= MinuteLength + 3 && text[MinuteLength] == ':')
        {
            return (text[..MinuteLength].SequenceEqual(_minute) || TryEnterMinute(text[..MinuteLength]))
                && TryReadSeconds(text[(MinuteLength + 1)..], symbol, out ticks);
        }

        if (text.Length is not (10 or 13 or 16 or 19) || format.Numbers is NumericTime.Digits or NumericTime.Serial)
        {
            return false;
        }

        ulong epoch = 0;
        foreach (var character in text)
        {
            var digit = (uint)(character - '0');
            if (digit > 9)
            {
                return false;
            }

            epoch = epoch * 10 + digit;
        }

        return epoch <= long.MaxValue && NumericTimeText.TryReadEpoch((long)epoch, 0, format.Numbers, out ticks);
    }

    private bool TryEnterMinute(ReadOnlySpan<byte> text)
    {
        if (text[13] != ':' || text[10] is not ((byte)'T' or (byte)' ') || text[11..13].SequenceEqual("24"u8)
            || !DateText.TryParse(text, format.Order, out var time) || !time.Zone.IsEmpty)
        {
            return false;
        }

        text.CopyTo(_minute);
        _minuteTicks = time.Ticks;
        return true;
    }

    private bool TryReadSeconds(ReadOnlySpan<byte> text, string symbol, out long ticks)
    {
        var (tens, ones) = ((uint)(text[0] - '0'), (uint)(text[1] - '0'));
        ticks = _minuteTicks + (tens * 10L + ones) * TimeSpan.TicksPerSecond;
        var index = 2;
        if (index < text.Length && text[index] == '.')
        {
            ReadOnlySpan<int> places = [1_000_000, 100_000, 10_000, 1000, 100, 10, 1];
            for (index++; index < text.Length && (uint)(text[index] - '0') <= 9; index++)
            {
                ticks += index - 3 < places.Length ? (text[index] - '0') * places[index - 3] : 0;
            }
        }

        return tens <= 5
            && ones <= 9
            && (text[index..] is [(byte)'Z'] || TryApplyZone(text[index..], symbol, ref ticks));
    }

    private bool TryReadAnyForm(ReadOnlySpan<byte> text, string symbol, out long ticks)
    {
        ticks = 0;
        if (text.Length > MaxLength)
        {
            return false;
        }

        if (format.Pattern is not null && TryReadPattern(text, symbol, out ticks))
        {
            return true;
        }

        if (NumericTimeText.TryParse(text, out var number))
        {
            return format.Pattern is null && TryReadNumber(number, symbol, out ticks);
        }

        // A pattern that does not match to the letter still says whether the day or the month is first.
        var parsed = DateText.TryParse(text, format.Order, out var time);
        ticks = time.Ticks;
        return parsed && TryApplyZone(time.Zone, symbol, ref ticks);
    }

    private bool TryReadNumber(decimal number, string symbol, out long ticks)
    {
        var mayBeDigits =
            format.Numbers == NumericTime.Digits
            || (
                format.Numbers == NumericTime.Any
                && number is < 1e8m or (>= 1e13m and < 1e14m) or (>= 1e16m and < 1e17m));
        if ((mayBeDigits && NumericTimeText.TryReadDigits(number, out ticks))
            || (format.Numbers == NumericTime.Serial && NumericTimeText.TryReadSerial(number, out ticks)))
        {
            ticks = ClockOf(symbol).ToUtc(ticks, symbol);
            return true;
        }

        return NumericTimeText.TryReadEpoch((long)number, number % 1, format.Numbers, out ticks)
            && format.Numbers is not (NumericTime.Digits or NumericTime.Serial);
    }

    private bool TryReadPattern(ReadOnlySpan<byte> text, string symbol, out long ticks)
    {
        Span<char> characters = stackalloc char[MaxLength];
        characters = characters[..Encoding.UTF8.GetChars(text, characters)];
        const DateTimeStyles Styles = DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces;
        var parsed =
            DateTime.TryParseExact(characters, format.Pattern, CultureInfo.InvariantCulture, Styles, out var time)
            && time.Year is >= 1000 and <= 9998;
        ticks = !parsed || time.Kind == DateTimeKind.Utc ? time.Ticks : ClockOf(symbol).ToUtc(time.Ticks, symbol);
        return parsed;
    }

    private bool TryApplyZone(ReadOnlySpan<byte> text, string symbol, ref long ticks)
    {
        if (!text.IsEmpty && ZoneText.TryReadOffset(text, out var offset))
        {
            ticks -= offset;
            return true;
        }

        var clock = text.IsEmpty ? ClockOf(symbol) : NamedClock(text, symbol);
        ticks = clock is not null && ticks >= 0 ? clock.ToUtc(ticks, symbol) : ticks;
        return clock is not null;
    }

    private ZoneOffsets ClockOf(string symbol) =>
        _ownClocks.Count > 0 && _ownClocks.TryGetValue(symbol, out var own) ? own : _clock;

    private ZoneOffsets? NamedClock(ReadOnlySpan<byte> name, string symbol)
    {
        if (ZoneText.IsAbbreviation(name))
        {
            return ClockOf(symbol) is { IsUtc: false } stated && name is not [_, (byte)'M'] ? stated : null;
        }

        if (!name.SequenceEqual(_named.Name) && ZoneText.Find(name) is { } found)
        {
            _named = (name.ToArray(), new ZoneOffsets(found, rowsAreBars));
        }

        return name.SequenceEqual(_named.Name) ? _named.Clock : null;
    }
}
