using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace SvStream.Settings;

/// <summary>Parsers for settings. Each throws a <see cref="FormatException"/> that says what it expected.</summary>
internal static partial class Parse
{
    public static string Text(string text) =>
        text.Length > 0 ? text : throw new FormatException("expected a value that is not empty");

    public static bool Switch(string text) => text.ToLowerInvariant() switch
    {
        "true" or "1" or "yes" or "on" => true,
        "false" or "0" or "no" or "off" => false,
        _ => throw new FormatException("expected true or false"),
    };

    /// <summary>A whole number within these bounds.</summary>
    public static Func<string, int> Whole(int least, int most = int.MaxValue) => text =>
        int.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && value >= least && value <= most
            ? value
            : throw new FormatException(most == int.MaxValue && !(TryNumber(text, out var number) && number > most)
                ? $"expected a whole number of at least {least}"
                : $"expected a whole number from {least} to {most}");

    /// <summary>A finite number within these bounds.</summary>
    public static Func<string, double> Number(double least = double.MinValue, double most = double.MaxValue) => text =>
        TryNumber(text, out var value) && value >= least && value <= most
            ? value
            : throw new FormatException((least, most) switch
            {
                (double.MinValue, double.MaxValue) => "expected a number",
                (_, double.MaxValue) => $"expected a number of at least {least}",
                _ => $"expected a number from {least} to {most}",
            });

    public static double Positive(string text) =>
        TryNumber(text, out var value) && value > 0 ? value : throw new FormatException("expected a number above 0");

    /// <summary>
    /// A span of up to ten years, such as <c>250ms</c>, <c>1.5s</c>, <c>5m</c>, <c>1h</c> or <c>1d</c>.
    /// </summary>
    public static TimeSpan Duration(string text)
    {
        const int LongestDays = 3660;
        var match = DurationPattern().Match(text == "0" ? "0s" : text);
        if (!match.Success)
        {
            throw new FormatException("expected a number and a unit (ms, s, m, h or d), such as 10s");
        }

        var ticks = double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) * match.Groups[2].Value switch
        {
            "ms" => TimeSpan.TicksPerMillisecond,
            "s" => TimeSpan.TicksPerSecond,
            "m" or "min" => TimeSpan.TicksPerMinute,
            "h" => TimeSpan.TicksPerHour,
            _ => TimeSpan.TicksPerDay,
        };
        return ticks <= LongestDays * TimeSpan.TicksPerDay
            ? TimeSpan.FromTicks((long)Math.Round(ticks))
            : throw new FormatException($"expected at most {LongestDays}d");
    }

    public static TimeZoneInfo Zone(string text)
    {
        if (text.Equals("UTC", StringComparison.OrdinalIgnoreCase))
        {
            return TimeZoneInfo.Utc;
        }

        return TimeZoneInfo.TryFindSystemTimeZoneById(text, out var zone)
            ? zone
            : throw new FormatException("expected an IANA time zone, such as America/New_York"
                + Spelling.Hint(text, TimeZoneInfo.GetSystemTimeZones().Select(known => known.Id)));
    }

    /// <summary>One of these words.</summary>
    public static Func<string, string> OneOf(params string[] words) => text =>
        words.FirstOrDefault(word => word.Equals(text, StringComparison.OrdinalIgnoreCase))
        ?? throw new FormatException($"expected one of {string.Join(", ", words)}{Spelling.Hint(text, words)}");

    /// <summary>A member of an enumeration, written as <c>laplace-mode</c> for <c>LaplaceMode</c>.</summary>
    public static T Choice<T>(string text)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>().ToDictionary(choice => NameOf(choice));
        return choices[OneOf([.. choices.Keys])(text)];
    }

    public static string NameOf(Enum choice) => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    /// <summary>Values parted by commas; in the file, an array will do as well.</summary>
    public static Func<string, IReadOnlyList<T>> List<T>(Func<string, T> parse) => text =>
        [.. text.Split(',', StringSplitOptions.TrimEntries).Select(parse)];

    /// <summary>A name and its value, as in <c>phi=0.98</c>.</summary>
    public static Func<string, KeyValuePair<string, T>> Named<T>(Func<string, T> parse) => text =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, var value]
            ? KeyValuePair.Create(name, parse(value))
            : throw new FormatException("expected name=value");

    /// <summary>A value, or null for <paramref name="word"/>.</summary>
    public static Func<string, T?> Or<T>(string word, Func<string, T> parse)
        where T : struct => text =>
    {
        try
        {
            return text.Equals(word, StringComparison.OrdinalIgnoreCase) ? null : parse(text);
        }
        catch (FormatException error)
        {
            throw new FormatException($"{error.Message}, or {word}", error);
        }
    };

    private static bool TryNumber(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    [GeneratedRegex(@"^([0-9]+(?:\.[0-9]+)?) ?(ms|s|min|m|h|d)\z")]
    private static partial Regex DurationPattern();
}
