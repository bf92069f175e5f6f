namespace SvStream.Settings;

/// <summary>Every setting that the file and the environment may give. One file serves all commands.</summary>
internal static class SettingsTable
{
    public static readonly Setting<string?> Config = new("config", null, Parse.Text,
        "JSON settings, with overrides by symbol. SVSTREAM_* variables override it, and flags override both.")
    { Flag = "--config", Placeholder = "FILE" };

    public static IReadOnlyList<Setting> All { get; } =
    [
        .. EngineOptions.All,
        .. InputOptions.All,
        .. AlertOptions.All,
        .. BasketOptions.All,
        BasketOptions.Wait,
        .. ServiceOptions.All,
        .. KafkaOptions.All,
        .. LimitOptions.All,
    ];
}
