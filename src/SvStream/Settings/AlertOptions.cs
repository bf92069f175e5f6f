using SvStream.Engine.Settings;

namespace SvStream.Settings;

/// <summary>The settings behind <see cref="AlertSettings"/>.</summary>
internal static class AlertOptions
{
    private static readonly AlertSettings Defaults = new();

    private static readonly Setting<double> FalseAlarmRate = new("alerts.falseAlarmRate", Defaults.FalseAlarmRate,
        Parse.Number(0, 0.1),
        "The tolerated false alarms for each bar, of spikes and jumps together; 0 turns both off.")
    { Flag = "--false-alarm-rate", Placeholder = "RATE", BySymbol = true };

    private static readonly Setting<double?> Level = new("alerts.level", Defaults.Level,
        Parse.Or("off", Parse.Positive), "The annualised volatility above which a level alert fires, such as 0.4.")
    { Flag = "--alert-level", Placeholder = "LEVEL", BySymbol = true, DefaultText = "off" };

    private static readonly Setting<TimeSpan?> StaleAfter = new("alerts.staleAfter", Defaults.StaleAfter,
        Parse.Or("auto", Parse.Duration),
        "The silence in trading hours after which a stale alert fires; 0 turns it off.")
    { Flag = "--stale-after", Placeholder = "SPAN", BySymbol = true, DefaultText = "auto" };

    public static IReadOnlyList<Setting> All { get; } = [FalseAlarmRate, Level, StaleAfter];

    public static AlertSettings Read(SettingValues values) => new()
    {
        FalseAlarmRate = values.Get(FalseAlarmRate),
        Level = values.Get(Level),
        StaleAfter = values.Get(StaleAfter),
    };
}
