using System.Globalization;

namespace SvStream.Formats.Values;

/// <summary>Reads times that are bare numbers: epochs, spreadsheet serials, and dates without separators.</summary>
internal static class NumericTimeText
{
    private static readonly long SerialZero = new DateTime(1899, 12, 30).Ticks;
    private static readonly long Earliest = new DateTime(1000, 1, 1).Ticks;
    private static readonly long Latest = new DateTime(9999, 1, 1).Ticks;

    /// <summary>The coarsest unit in which the epoch falls before the year 2286.</summary>
    public static NumericTime UnitOf(double epoch) => Math.Abs(epoch) switch
    {
        < 1e10 => NumericTime.Seconds,
        < 1e13 => NumericTime.Milliseconds,
        < 1e16 => NumericTime.Microseconds,
        _ => NumericTime.Nanoseconds,
    };

    /// <summary>
    /// Reads a number with all its digits, which a double would not keep for an epoch in nanoseconds.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<byte> text, out decimal number)
    {
        number = 0;
        Span<byte> plain = stackalloc byte[40];
        if (text.Length > plain.Length || text is [] or [.., 0] || (text.Length > 4 && text[4] == '-'))
        {
            return false;
        }

        text.Replace(plain, (byte)',', (byte)'.');
        const NumberStyles Bare =
            NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return decimal.TryParse(plain[..text.Length], Bare, CultureInfo.InvariantCulture, out number)
            && Math.Abs(number) < long.MaxValue;
    }

    /// <summary>The clock's reading for digits such as 20240102 or 20240102143000, between 1800 and 2199.</summary>
    public static bool TryReadDigits(decimal number, out long ticks)
    {
        Span<byte> digits = stackalloc byte[32];
        decimal.Truncate(number).TryFormat(digits, out var length, default, CultureInfo.InvariantCulture);
        ticks = 0;
        if (length < 8
            || digits is not ([(byte)'1', (byte)'8' or (byte)'9', ..] or [(byte)'2', (byte)'0' or (byte)'1', ..])
            || (length != 14 && number % 1 != 0)
            || !DateText.TryParse(digits[..length], DateOrder.Unknown, out var time)
            || length == 9)
        {
            return false;
        }

        ticks = time.Ticks + (long)(number % 1 * TimeSpan.TicksPerSecond);
        return true;
    }

    /// <summary>The clock's reading for a serial, to the millisecond: its digits hold no more.</summary>
    public static bool TryReadSerial(decimal days, out long ticks)
    {
        var valid = days is >= 0 and < 2_900_000;
        ticks = valid ? SerialZero + (long)Math.Round(days * 86_400_000) * TimeSpan.TicksPerMillisecond : 0;
        return valid;
    }

    /// <summary>The time in UTC for an epoch in this unit, or in a finer one if it is too large.</summary>
    public static bool TryReadEpoch(long whole, decimal fraction, NumericTime unit, out long ticks)
    {
        unit = (NumericTime)Math.Max((int)unit, (int)UnitOf(whole));
        var scale = unit switch
        {
            NumericTime.Seconds => TimeSpan.TicksPerSecond,
            NumericTime.Milliseconds => TimeSpan.TicksPerMillisecond,
            NumericTime.Microseconds => TimeSpan.TicksPerMicrosecond,
            _ => 0,
        };
        ticks = DateTime.UnixEpoch.Ticks + (scale == 0 ? whole / TimeSpan.NanosecondsPerTick : whole * scale);
        ticks += fraction == 0 ? 0 : (long)(fraction * scale);
        return ticks >= Earliest && ticks < Latest;
    }
}
