using System.Text;
using SvStream.Engine;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;
using SvStream.Formats;
using SvStream.Formats.Mapping;
using SvStream.Formats.Values;

namespace SvStream.Tests.Formats;

/// <summary>All that a file gave.</summary>
internal sealed record Reading(List<(string Symbol, Tick Tick)> Ticks, List<Reject> Rejects, BarSize Bar, string Told)
{
    public double[] Prices => [.. Ticks.Select(each => each.Tick.Price)];

    public DateTime?[] Times => [.. Ticks.Select(each => each.Tick.Time)];

    public static Reading Of(string text, ReadSettings? settings = null) => Of(Encoding.UTF8.GetBytes(text), settings);

    public static Reading Of(byte[] bytes, ReadSettings? settings = null) => Of(new MemoryStream(bytes), settings);

    public static Reading Of(Stream content, ReadSettings? settings = null, string path = "folder/own.csv")
    {
        using var file = TickFile.Open(path, settings ?? new ReadSettings(), content);
        var reading = new Reading([], [], file.Bar, "");
        while (file.TryRead(out var input))
        {
            if (input.Reject is { } reject)
            {
                reading.Rejects.Add(reject);
            }
            else
            {
                reading.Ticks.Add((input.Symbol, input.Tick));
            }
        }

        return reading with { Told = string.Join('\n', [.. file.Description, file.Tally]) };
    }

    /// <summary>The message with which the text is refused.</summary>
    public static string Refusal(string text, ReadSettings? settings = null) =>
        Assert.Throws<UsageException>(() => Of(text, settings)).Message;

    /// <summary>The settings with the flags that a refusal suggests; of two alternatives, the first.</summary>
    public static ReadSettings Following(string refusal, ReadSettings? settings = null)
    {
        string? After(string flag) =>
            System.Text.RegularExpressions.Regex.Match(refusal, $"{flag} (?:'(?<v>[^']*)'|(?<v>[^ ]*[^ ,]))")
                is { Success: true } match
                ? match.Groups["v"].Value
                : null;

        settings ??= new ReadSettings();
        return settings with
        {
            Map = After("--map") is { } map ? FieldMap.Parse(map) : settings.Map,
            Where = After("--where") is { } where ? [Condition.Parse(where)] : settings.Where,
            TimeFormat = After("--time-format") is { } format ? TimeFormat.Parse(format) : settings.TimeFormat,
            Returns = settings.Returns || refusal.Contains("add --returns", StringComparison.Ordinal),
        };
    }
}
