using SvStream.Settings;

namespace SvStream.Commands;

/// <summary>One run of a command.</summary>
/// <param name="file">The FILE argument, which may be <c>-</c>; empty for a command that takes none.</param>
/// <param name="settings">The checked settings, from all sources.</param>
/// <param name="terminal">The standard streams.</param>
internal sealed class Invocation(string file, SettingValues settings, Terminal terminal)
{
    private readonly Dictionary<string, string> _written = new() { ["standard output"] = terminal.OutputPath ?? "" };

    public string File => file;

    public SettingValues Settings => settings;

    public Terminal Terminal => terminal;

    public T Get<T>(Setting<T> setting) => settings.Get(setting);

    /// <summary>Opens FILE, or standard input for <c>-</c>.</summary>
    public Stream OpenFile()
    {
        if (Identify(file) is { } input && input == Identify(terminal.OutputPath))
        {
            throw new UsageException($"standard output goes to the input '{file}'; send it to another file");
        }

        return file == "-" ? terminal.Input : UserFiles.OpenRead(file);
    }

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

        var target = Identify(path);
        string?[] inputs = [file, settings.ConfigFile, Get(ModelOptions.Parameters)];
        if (target is not null && inputs.Any(input => Identify(input) == target))
        {
            throw new UsageException($"{flag.Flag} would overwrite the input '{path}'");
        }

        if (target is not null && _written.FirstOrDefault(other => Identify(other.Value) == target).Key is { } other)
        {
            throw new UsageException($"{other} and {flag.Flag} both name '{path}'");
        }

        _written[flag.Flag!] = path;
        return UserFiles.Create(path);
    }

    private string? Identify(string? path) =>
        (path == "-" ? terminal.InputPath : path) is { Length: > 0 } name ? UserFiles.Identify(name) : null;
}
