namespace SvStream.Settings;

/// <summary>
/// The settings of one run. In rising order of strength they come from the defaults, the file, the file's overrides
/// for a symbol, the environment and the flags. Every value is parsed at start-up, whichever command it is for.
/// </summary>
internal sealed class SettingValues
{
    private readonly ConfigFile _file;
    private readonly Dictionary<Setting, object?>[] _layers;

    private SettingValues(ConfigFile file, Dictionary<Setting, object?>[] layers)
    {
        _file = file;
        _layers = layers;
    }

    public string? ConfigFile => Get(SettingsTable.Config);

    /// <summary>The symbols for which the file has overrides.</summary>
    public IEnumerable<string> OverriddenSymbols => _file.Overrides.Keys;

    public static SettingValues Read(
        IReadOnlyList<(Setting Setting, string[] Texts)> flags,
        IReadOnlyDictionary<string, string> variables,
        IReadOnlyList<Setting>? table = null)
    {
        table ??= SettingsTable.All;
        var given = flags.ToDictionary(flag => flag.Setting, flag => flag.Setting.Read(flag.Texts, flag.Setting.Flag!));
        var inherited = Variables.Read(variables, [.. table, SettingsTable.Config]);
        var path = given.GetValueOrDefault(SettingsTable.Config) ?? inherited.GetValueOrDefault(SettingsTable.Config);
        var file = new ConfigFile(path as string, table);
        return new SettingValues(file, [file.Values, inherited, given]);
    }

    public T Get<T>(Setting<T> setting)
    {
        object? value = setting.Default;
        foreach (var layer in _layers)
        {
            value = layer.TryGetValue(setting, out var stronger) ? setting.Merge(value, stronger) : value;
        }

        return (T)value!;
    }

    /// <summary>Whether any source gives the setting.</summary>
    public bool IsGiven(Setting setting) => _layers.Any(layer => layer.ContainsKey(setting));

    /// <summary>The settings with this symbol's overrides.</summary>
    public SettingValues For(string symbol) => _file.Overrides.TryGetValue(symbol, out var overrides)
        ? new SettingValues(_file, [_file.Values, overrides, _layers[^2], _layers[^1]])
        : this;
}
