using System.CommandLine;
using SvStream.Settings;

namespace SvStream.Commands;

/// <summary>
/// A command as System.CommandLine sees it. Values stay text, so that each has one parser for all sources.
/// </summary>
internal sealed class CommandSyntax
{
    private readonly Dictionary<Setting, Option> _options = [];

    // It takes every word that is no known flag, so that a stray one can be explained.
    private readonly Argument<string[]> _words =
        new("FILE") { Description = "The file to read, or - for standard input." };

    public CommandSyntax(ICommand command)
    {
        Command = command;
        Symbol = new Command(command.Name, command.Summary) { _words };
        _words.Hidden = !command.TakesFile;
        foreach (var setting in command.Flags.Append(SettingsTable.Config).Distinct().Where(each => each.Flag != null))
        {
            Option option = setting.IsSwitch
                ? new Option<bool>(setting.Flag!)
                : new Option<string[]>(setting.Flag!) { Arity = ArgumentArity.ZeroOrMore };
            option.HelpName = setting.IsSwitch ? null : setting.Placeholder;
            option.Description = setting.IsSwitch || setting.DefaultText.Length == 0
                ? setting.Help
                : $"{setting.Help} [default: {setting.DefaultText}]";
            _options.Add(setting, option);
            Symbol.Add(option);
        }
    }

    public ICommand Command { get; }

    public Command Symbol { get; }

    /// <summary>Makes the usage line show one FILE, where parsing takes any number.</summary>
    public void PrepareHelp() => _words.Arity = ArgumentArity.ExactlyOne;

    /// <summary>The FILE argument, after refusing any other word.</summary>
    public string ReadFile(ParseResult parsed, IEnumerable<string> args, IEnumerable<ICommand> commands)
    {
        var words = parsed.GetResult(_words)?.Tokens.Select(token => token.Value).ToList() ?? [];
        var literal = args.SkipWhile(arg => arg != "--").Skip(1);
        if (words.Except(literal).FirstOrDefault(word => word.Length > 1 && word[0] == '-') is { } unknown)
        {
            throw UnknownFlag(unknown.Split('=')[0], commands);
        }

        // A secret with a space in it, or a second one after one flag, ends up here.
        var secret = _options.FirstOrDefault(pair => pair.Key.Secret && parsed.GetResult(pair.Value) is not null).Key;
        if (secret is not null && words.Count > (Command.TakesFile ? 1 : 0))
        {
            throw new UsageException($"a word belongs to no flag; each value needs a flag, such as {secret.Flag}");
        }

        return (Command.TakesFile, words.Count) switch
        {
            (true, 1) when words[0].Length > 0 => words[0],
            (true, <= 1) => throw new UsageException($"{Command.Name} needs a FILE, or - for standard input"),
            (true, _) =>
                throw new UsageException($"{Command.Name} reads one FILE, but got '{words[0]}' and '{words[1]}'"),
            (false, 0) => "",
            (false, _) => throw new UsageException($"{Command.Name} takes only flags, but got '{words[0]}'"),
        };
    }

    /// <summary>The texts given for each flag.</summary>
    public IEnumerable<(Setting Setting, string[] Texts)> ReadFlags(ParseResult parsed)
    {
        foreach (var (setting, option) in _options)
        {
            if (parsed.GetResult(option) is not { Implicit: false } result)
            {
                continue;
            }

            var texts = result.Tokens.Select(token => token.Value).ToArray();
            if (!setting.IsSwitch && texts.Length < result.IdentifierTokenCount)
            {
                throw new UsageException($"{setting.Flag} needs a value: {setting.Flag} {setting.Placeholder}");
            }

            yield return (setting, texts.Length == 0 ? ["true"] : texts);
        }
    }

    private UsageException UnknownFlag(string flag, IEnumerable<ICommand> commands)
    {
        var owners = commands.Where(other => other.Flags.Any(setting => setting.Flag == flag)).ToList();
        var hint = owners.Count > 0 && !owners.Contains(Command)
            ? $"; it belongs to {string.Join(", ", owners.Select(owner => owner.Name))}"
            : Spelling.Hint(flag, _options.Keys.Select(setting => setting.Flag!).Append("--help"));
        return new UsageException(
            $"{Command.Name} has no flag {flag}{(hint.Length > 0 ? hint : $"; see svstream {Command.Name} --help")}");
    }
}
