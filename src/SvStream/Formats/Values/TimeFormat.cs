using System.Globalization;

namespace SvStream.Formats.Values;

/// <summary>
/// The order of a date's fields, where neither a month's name nor a leading year of four digits shows it.
/// </summary>
internal enum DateOrder
{
    Unknown,
    DayFirst,
    MonthFirst,
    YearFirst,
}

/// <summary>What a time that is a bare number stands for.</summary>
internal enum NumericTime
{
    /// <summary>
    /// A date such as 20240102 if it can be one, and otherwise an epoch in the unit that its size suggests.
    /// </summary>
    Any,

    /// <summary>The digits of a date and perhaps a time, such as 202401021430.</summary>
    Digits,

    /// <summary>Days since 30 December 1899, as spreadsheets count.</summary>
    Serial,
    Seconds,
    Milliseconds,
    Microseconds,
    Nanoseconds,
}

/// <summary>How to read the times that do not explain themselves.</summary>
/// <param name="Order">The order of the fields in a date such as 01/02/2024.</param>
/// <param name="Numbers">The meaning of a bare number. An epoch too large for its unit is in a finer one.</param>
/// <param name="Pattern">A .NET pattern, which is tried first.</param>
internal sealed record TimeFormat(
    DateOrder Order = DateOrder.Unknown,
    NumericTime Numbers = NumericTime.Any,
    string? Pattern = null)
{
    private static readonly Dictionary<string, NumericTime> Words = new(StringComparer.OrdinalIgnoreCase)
    {
        ["excel"] = NumericTime.Serial,
        ["epoch-s"] = NumericTime.Seconds,
        ["epoch-ms"] = NumericTime.Milliseconds,
        ["epoch-us"] = NumericTime.Microseconds,
        ["epoch-ns"] = NumericTime.Nanoseconds,
    };

    /// <summary>Reads the value of <c>--time-format</c>.</summary>
    /// <exception cref="FormatException">It is neither a known word nor a pattern with a year.</exception>
    public static TimeFormat Parse(string text)
    {
        if (Words.TryGetValue(text, out var numbers))
        {
            return new TimeFormat(Numbers: numbers);
        }

        var (year, month, day) = (text.IndexOf('y'), text.IndexOf('M'), text.IndexOf('d'));

        // Without a year .NET takes the present one, and a result would depend on the day of the run.
        if (year < 0 || text.Contains('%') || (day >= 0 && month < 0) || !IsPattern(text))
        {
            throw new FormatException(
                "expected a .NET pattern such as 'dd/MM/yyyy HH:mm:ss' (y year, M month, d day, H hour, m minute), "
                + $"or one of {string.Join(", ", Words.Keys)}");
        }

        var order = year < month ? DateOrder.YearFirst : day < month ? DateOrder.DayFirst : DateOrder.MonthFirst;
        return new TimeFormat(order, Pattern: text);
    }

    public override string ToString() => Pattern ?? Words.FirstOrDefault(word => word.Value == Numbers).Key ?? "";

    private static bool IsPattern(string text)
    {
        try
        {
            return DateTime.UnixEpoch.ToString(text, CultureInfo.InvariantCulture).Length > 0 && text.Length > 1;
        }
        catch (FormatException)
        {
            return false;
        }
    }
}
