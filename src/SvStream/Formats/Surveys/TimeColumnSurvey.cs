using SvStream.Formats.Values;

namespace SvStream.Formats.Surveys;

/// <summary>A time as a file has it.</summary>
internal sealed record SampledTime(string Symbol, byte[] Text, long Line);

/// <summary>What a file's first times say about their form and their order.</summary>
internal sealed class TimeColumnSurvey
{
    public TimeColumnSurvey(List<SampledTime> times, TimeFormat format, TimeZoneInfo zone)
    {
        var reader = new TimeReader(format, zone);
        var read = times
            .Select(time =>
                (time.Symbol, Utc: reader.TryRead(time.Text, time.Symbol, out var utc) ? utc : (DateTime?)null))
            .ToList();
        var good = read.FindAll(time => time.Utc is not null);
        if (5 * good.Count < times.Count)
        {
            var bad = times[read.FindIndex(time => time.Utc is null)];
            throw new UsageException($"line {bad.Line}: {reader.Explain(bad.Text)}");
        }

        static IEnumerable<TimeSpan> Steps(IEnumerable<DateTime?> times) =>
            times.Zip(times.Skip(1), (a, b) => (b - a)!.Value).Where(step => step != TimeSpan.Zero);
        var steps = good.GroupBy(time => time.Symbol, time => time.Utc).SelectMany(Steps).ToList();
        Backward = steps.Count(step => step < TimeSpan.Zero);
        Forward = steps.Count - Backward;
        IsOnGrid =
            steps.Count > 0 && steps.Count(step => step.Ticks % TimeSpan.TicksPerMinute == 0) >= 0.9 * steps.Count;
        IsDaily = 2 * steps.Count(step => step.Duration().TotalHours >= 20) > steps.Count;
        Description =
            good.Count == 0
                ? "no times"
                : Describe(times[read.IndexOf(good[0])].Text, good[0].Utc!.Value, format, zone);
    }

    /// <summary>The steps to a symbol's later time.</summary>
    public int Forward { get; }

    /// <summary>The steps to a symbol's earlier time.</summary>
    public int Backward { get; }

    /// <summary>Whether the times are whole minutes apart.</summary>
    public bool IsOnGrid { get; }

    /// <summary>Whether most are a day or more apart.</summary>
    public bool IsDaily { get; }

    public string Description { get; }

    /// <summary>What the times mean if they are bare numbers.</summary>
    /// <exception cref="UsageException">They could mean several things.</exception>
    public static NumericTime MeaningOfNumbers(List<SampledTime> times, bool isNamedAsDate)
    {
        var numbers = times
            .Select(time => NumericTimeText.TryParse(time.Text, out var number) ? number : (decimal?)null)
            .OfType<decimal>()
            .ToList();
        if (2 * numbers.Count <= times.Count)
        {
            return NumericTime.Any;
        }

        var example = $"line {times[0].Line}: the time {CellText.Quote(times[0].Text)}";
        if (times.TrueForAll(time => time.Text.AsSpan().IndexOf("E+"u8) is > 0 and < 9))
        {
            throw new UsageException(
                $"{example} has lost its last digits, as a spreadsheet does to long numbers; use the original file");
        }

        // Ten digits are an epoch until 2033, even where they could be a date and an hour.
        if (numbers.Count(number => number is < 1e9m or >= 1.99e9m && NumericTimeText.TryReadDigits(number, out _))
            >= 0.9 * numbers.Count)
        {
            return NumericTime.Digits;
        }

        var median = numbers.Select(Math.Abs).Order().ElementAt(numbers.Count / 2);
        var inWholeSeconds = median < 80_000 && numbers.Exists(number => number * 1000 % 1 != 0)
            && numbers.TrueForAll(number => Math.Abs(number * 86_400 - Math.Round(number * 86_400)) < 0.01m);
        return median switch
        {
            >= 1e6m => NumericTimeText.UnitOf((double)median),
            >= 10_000 and < 80_000 when isNamedAsDate || inWholeSeconds => NumericTime.Serial,
            _ when !isNamedAsDate && numbers.Min() < 1800 => NumericTime.Seconds,
            _ => throw new UsageException($"{example} is ambiguous; add --time-format with excel, epoch-s or a pattern "
                + "such as yyyyMM or yyMMdd, or --map time=none"),
        };
    }

    /// <summary>An example says more than the name of a format.</summary>
    private static string Describe(byte[] text, DateTime utc, TimeFormat format, TimeZoneInfo zone)
    {
        var isWritten = DateText.TryParse(text, format.Order, out var written);
        var isEpoch = format.Numbers >= NumericTime.Seconds;
        var order = format.Order switch
        {
            DateOrder.DayFirst => "day first, ",
            DateOrder.MonthFirst => "month first, ",
            _ => isWritten && !written.HasDate ? "no date, " : "",
        };
        var source = isEpoch ? $"an epoch in {format.Numbers.ToString().ToLowerInvariant()}"
            : isWritten && !written.Zone.IsEmpty ? "its own zone"
            : $"zone {zone.Id}";
        return FormattableString.Invariant(
            $"time {CellText.Quote(text)} is {utc:yyyy-MM-dd'T'HH:mm:ss.FFFFFFF}Z ({order}{source})");
    }
}
