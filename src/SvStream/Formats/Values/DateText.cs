using System.Text;

namespace SvStream.Formats.Values;

/// <summary>A time as it is written, before any zone is applied.</summary>
internal ref struct WrittenTime
{
    /// <summary>The reading of the clock and calendar. A time of day alone falls on 1 January 1970.</summary>
    public long Ticks { get; set; }

    public bool HasDate { get; set; }

    public bool HasClock { get; set; }

    /// <summary>Whether the date is in a form whose fields could be in another <see cref="DateOrder"/>.</summary>
    public bool DependsOnOrder { get; set; }

    /// <summary>What follows the time: an offset, a zone's name, or nothing.</summary>
    public ReadOnlySpan<byte> Zone { get; set; }
}

/// <summary>Reads dates and times of day in their common spellings, whatever the machine's locale.</summary>
internal static class DateText
{
    /// <summary>Two-digit years below this are in the 2000s, as in .NET's patterns.</summary>
    private const int CenturyPivot = 50;

    /// <summary>
    /// How each month's name starts in English, German, French, Spanish, Italian, Portuguese and Dutch.
    /// </summary>
    private static readonly (byte[] Start, int Month)[] Months =
    [
        .. new[]
        {
            "jan jän ene gen", "feb fév fev", "mar mär mrz mrt maa", "apr avr abr", "may mai mag mei", "jun juin giu",
            "jul juil lug", "aug aoû aou ago", "sep set", "oct okt ott out", "nov", "dec dez déc dic",
        }.SelectMany((names, index) => names.Split(' ').Select(name => (Encoding.UTF8.GetBytes(name), index + 1))),
    ];

    private static readonly string[] Weekdays = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

    public static bool TryParse(ReadOnlySpan<byte> text, DateOrder order, out WrittenTime time)
    {
        time = default;
        var cursor = new TextCursor(text);
        SkipWeekday(ref cursor);
        if (cursor.Digits is 1 or 2 && cursor.Rest[cursor.Digits..].StartsWith((byte)':'))
        {
            time.Ticks = DateTime.UnixEpoch.Ticks;
        }
        else if (TryTakeDate(ref cursor, order, out var date, out var dependsOnOrder))
        {
            time = new WrittenTime { Ticks = date, HasDate = true, DependsOnOrder = dependsOnOrder };
            var afterDate = cursor;
            _ = cursor.Take(" at "u8) || cursor.Take(" - "u8) || cursor.TakeOneOf("TtD_,:;-"u8);
            cursor.SkipSpaces();

            // In 2024-01-02-05:00 the tail could be an offset. A time of day has its seconds too.
            if (cursor.Digits == 0 || (afterDate.Next == '-' && cursor.Rest is [_, _, (byte)':', _, _]))
            {
                time.Zone = CellText.Trim(afterDate.Rest);
                return true;
            }
        }
        else
        {
            return false;
        }

        if (!TryTakeClock(ref cursor, out var clock))
        {
            return false;
        }

        time.Ticks += clock;
        time.HasClock = true;
        time.Zone = CellText.Trim(cursor.Rest);
        return true;
    }

    /// <summary>The first and last years are left out, so that no offset can take a time out of range.</summary>
    public static bool TryMakeDate(int year, int month, int day, out long ticks)
    {
        var valid = year is >= 1000 and <= 9998 && month is >= 1 and <= 12
            && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        ticks = valid ? new DateTime(year, month, day).Ticks : 0;
        return valid;
    }

    private static void SkipWeekday(ref TextCursor cursor)
    {
        var word = cursor.Word;
        foreach (var day in word.Length >= 3 ? Weekdays : [])
        {
            if (Ascii.EqualsIgnoreCase(word[..3], day))
            {
                cursor.Rest = cursor.Rest[word.Length..].TrimStart(",. "u8);
            }
        }
    }

    private static bool TryTakeDate(ref TextCursor cursor, DateOrder order, out long ticks, out bool dependsOnOrder)
    {
        (ticks, dependsOnOrder) = (0, false);
        if (cursor.Digits >= 8)
        {
            return TryMakeDate(cursor.TakeNumber(4), cursor.TakeNumber(2), cursor.TakeNumber(2), out ticks);
        }

        if (!TryTakeField(ref cursor, out var first))
        {
            return false;
        }

        var separator = cursor.Next;
        SkipSeparator(ref cursor);
        if (!TryTakeField(ref cursor, out var second))
        {
            return false;
        }

        SkipSeparator(ref cursor);
        if (cursor.Rest.IsEmpty)
        {
            // A month alone, as in 2024-01 or Jan 2024.
            var (year, month) = first.Digits == 4 ? (first, second) : (second, first);
            return year.Digits == 4 && (month.IsName || separator is '-' or '/')
                && TryMakeDate(year.Value, month.Value, 1, out ticks);
        }

        if (!TryTakeField(ref cursor, out var third) || third.IsName || (first.IsName && second.IsName))
        {
            return false;
        }

        _ = cursor.Take("日"u8) || cursor.Take("일"u8) || cursor.TakeOneOf("."u8);
        if (first.Digits == 4 || (order == DateOrder.YearFirst && third.Digits == 2 && !first.IsName))
        {
            dependsOnOrder = first.Digits != 4;
            return third.Digits <= 2 && TryMakeDate(first.Year, second.Value, third.Value, out ticks);
        }

        var named = first.IsName || second.IsName;
        dependsOnOrder = !named;
        var ordersAgree = first.Value == second.Value && third.Digits == 4;
        if (!named && !ordersAgree && order is not (DateOrder.DayFirst or DateOrder.MonthFirst))
        {
            return false;
        }

        return first.IsName || (!named && order == DateOrder.MonthFirst)
            ? TryMakeDate(third.Year, first.Value, second.Value, out ticks)
            : TryMakeDate(third.Year, second.Value, first.Value, out ticks);
    }

    private static void SkipSeparator(ref TextCursor cursor)
    {
        _ = cursor.TakeOneOf("-/.,"u8) || cursor.Take("年"u8) || cursor.Take("月"u8)
            || cursor.Take("년"u8) || cursor.Take("월"u8);
        cursor.TakeOneOf("-,"u8);
        cursor.SkipSpaces();
    }

    private static bool TryTakeField(ref TextCursor cursor, out Field field)
    {
        var digits = cursor.Digits;
        if (digits is 1 or 2 or 4)
        {
            field = new Field(cursor.TakeNumber(digits), digits);
            _ = cursor.Word.Length == 2
                && (cursor.Take("st"u8) || cursor.Take("nd"u8) || cursor.Take("rd"u8) || cursor.Take("th"u8));
            return true;
        }

        var word = cursor.Word;
        foreach (var (start, month) in word.Length is >= 3 and <= 10 ? Months : [])
        {
            // Only the first letter of a name with an accent is ever a capital.
            if (new TextCursor(word).Take(start)
                || ((word[0] | 0x20) == start[0] && word[1..].StartsWith(start.AsSpan(1))))
            {
                cursor.Rest = cursor.Rest[word.Length..];
                field = new Field(month, 0);
                return true;
            }
        }

        field = default;
        return false;
    }

    private static bool TryTakeClock(ref TextCursor cursor, out long ticks)
    {
        ticks = 0;
        var digits = cursor.Digits;
        if (digits is not (1 or 2 or 4 or 6 or 9 or 12))
        {
            return false;
        }

        var (hour, minute, second) = (cursor.TakeNumber(Math.Min(digits, 2)), 0, 0);
        var hasSeconds = digits >= 6;
        if (digits >= 4)
        {
            minute = cursor.TakeNumber(2);
            second = hasSeconds ? cursor.TakeNumber(2) : 0;
        }
        else if (TryTakeSixtieths(ref cursor, out minute))
        {
            hasSeconds = TryTakeSixtieths(ref cursor, out second);
        }

        var fraction = digits > 6 || (hasSeconds && cursor.TakeOneOf(".,:"u8)) ? TakeFraction(ref cursor) : 0;
        cursor.SkipSpaces();
        var afternoon = cursor.Take("pm"u8) || cursor.Take("p.m."u8);
        if (afternoon || (cursor.Word.Length <= 2 && (cursor.Take("am"u8) || cursor.Take("a.m."u8))))
        {
            hour = hour > 12 ? 99 : hour % 12 + (afternoon ? 12 : 0);
        }

        // A leap second stays in its minute, and 24:00 is the end of the day.
        ticks = new TimeSpan(hour, minute, Math.Min(second, 59)).Ticks + fraction;
        return minute < 60 && second <= 60 && ticks <= TimeSpan.TicksPerDay;
    }

    private static bool TryTakeSixtieths(ref TextCursor cursor, out int value)
    {
        var after = cursor;
        var found = after.TakeOneOf(":."u8) && after.Digits is 1 or 2;
        value = found ? after.TakeNumber(after.Digits) : 0;
        cursor = found ? after : cursor;
        return found;
    }

    private static long TakeFraction(ref TextCursor cursor)
    {
        long ticks = 0;
        var digits = cursor.Digits;
        for (var place = 0; place < 7; place++)
        {
            ticks = ticks * 10 + (place < digits ? cursor.Rest[place] - '0' : 0);
        }

        cursor.Rest = cursor.Rest[digits..];
        return ticks;
    }

    /// <summary>A number of so many digits, or with none a month's name.</summary>
    private readonly record struct Field(int Value, int Digits)
    {
        public bool IsName => Digits == 0;

        public int Year => Digits == 2 ? Value + (Value < CenturyPivot ? 2000 : 1900) : Value;
    }
}
