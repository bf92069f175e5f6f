using System.Globalization;

namespace SvStream.Engine.Settings;

/// <summary>How ticks become bars: by a span of event time, or one bar for each row.</summary>
internal readonly record struct BarSize
{
    private static readonly (string Name, TimeSpan Length)[] Units =
    [
        ("ms", TimeSpan.FromMilliseconds(1)),
        ("s", TimeSpan.FromSeconds(1)),
        ("m", TimeSpan.FromMinutes(1)),
        ("h", TimeSpan.FromHours(1)),
        ("d", TimeSpan.FromDays(1)),
    ];

    /// <summary>Bars of this length, which divides into whole milliseconds and from a day on into whole days.</summary>
    public BarSize(TimeSpan length)
    {
        var unit = length >= TimeSpan.FromDays(1) ? TimeSpan.TicksPerDay : TimeSpan.TicksPerMillisecond;
        if (length <= TimeSpan.Zero || length.Ticks % unit != 0 || length.TotalDays > 366)
        {
            throw new FormatException("a bar lasts from 1ms to 366d, and whole days if it is a day or longer");
        }

        Length = length;
    }

    public static BarSize Rows => default;

    /// <summary>Zero for <see cref="Rows"/>.</summary>
    public TimeSpan Length { get; }

    public bool IsRows => Length == TimeSpan.Zero;

    /// <summary>Writes a span in the largest unit that divides it, such as <c>90s</c> or <c>1h</c>.</summary>
    public static string Spell(TimeSpan span)
    {
        var (name, unit) = Units.LastOrDefault(unit => span.Ticks % unit.Length.Ticks == 0, Units[0]);
        return span == TimeSpan.Zero ? "0s" : string.Create(CultureInfo.InvariantCulture, $"{span / unit}{name}");
    }

    public override string ToString() => IsRows ? "rows" : Spell(Length);
}
