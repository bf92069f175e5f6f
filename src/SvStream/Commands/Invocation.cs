using SvStream.Settings;

namespace SvStream.Commands;

/// <summary>One run of a command.</summary>
/// <param name="file">The FILE argument, which may be <c>-</c>; empty for a command that takes none.</param>
/// <param name="settings">The checked settings, from all sources.</param>
/// <param name="terminal">The standard streams.</param>
internal sealed class Invocation(string file, SettingValues settings, Terminal terminal)
{
    private readonly Dictionary<string, string> _written = [];

    public string File => file;

    public SettingValues Settings => settings;

    public Terminal Terminal => terminal;

    public T Get<T>(Setting<T> setting) => settings.Get(setting);

    /// <summary>Opens FILE, or standard input for <c>-</c>.</summary>
    public Stream OpenFile() => file == "-" ? terminal.Input : UserFiles.OpenRead(file);

    /// <summary>Creates the file that a flag names, if it was given. Call it before long work, to fail early.</summary>
    public Stream? CreateFile(Setting<string?> flag)
    {
        if (Get(flag) is not { } path)
        {
            return null;
        }

        if (path == "-")
        {
            throw new UsageException($"{flag.Flag} needs a file's name, as standard output holds the results");
        }

        var target = UserFiles.Resolve(path);
        string?[] inputs = [file, settings.ConfigFile];
        if (inputs.Any(input => input is not (null or "" or "-") && UserFiles.Resolve(input) == target))
        {
            throw new UsageException($"{flag.Flag} would overwrite the input '{path}'");
        }

        if (target != "/dev/null" && !_written.TryAdd(target, flag.Flag!))
        {
            throw new UsageException($"{_written[target]} and {flag.Flag} both name '{path}'");
        }

        return UserFiles.Create(path);
    }
}
