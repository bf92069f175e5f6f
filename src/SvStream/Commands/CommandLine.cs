using System.CommandLine;
using System.CommandLine.Help;
using System.Reflection;
using SvStream.Settings;

namespace SvStream.Commands;

/// <summary>Turns arguments into a command's run, and its outcome into an exit code and at most one line.</summary>
internal static class CommandLine
{
    private const int Failure = 1;
    private const int WrongUsage = 2;

    public static async Task<int> RunAsync(string[] args, Terminal terminal, IReadOnlyList<ICommand>? commands = null)
    {
        try
        {
            return await DispatchAsync(args, terminal, commands ?? CommandList.All);
        }
        catch (Exception error)
        {
            return Explain(error, terminal);
        }
    }

    private static async Task<int> DispatchAsync(string[] args, Terminal terminal, IReadOnlyList<ICommand> commands)
    {
        var syntaxes = commands.Select(command => new CommandSyntax(command)).ToList();
        var version = new Option<bool>("--version") { Description = "Show the version." };
        var root = new Command("svstream", "Real-time stochastic volatility, from Kafka or from files.")
        {
            new HelpOption("--help", "-h") { Description = "Show this help." },
            version,
        };
        syntaxes.ForEach(syntax => root.Add(syntax.Symbol));

        args = args is ["help", .. var topic] ? [.. topic, "--help"] : args;
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration
        {
            // Otherwise @name would be read as a file of arguments, and -help as -h -e -l -p.
            ResponseFileTokenReplacer = null,
            EnablePosixBundling = false,
        });
        var chosen = syntaxes.Find(syntax => syntax.Symbol == parsed.CommandResult.Command);
        if (args is [var first, ..] && first != chosen?.Command.Name && first is not ("--help" or "-h" or "--version"))
        {
            var names = commands.Select(command => command.Name).ToList();
            var hint = Spelling.Hint(first, [.. names, "--help", "--version"]);
            throw new UsageException($"'{first.Split('=')[0]}' is not a command"
                + (hint.Length > 0 ? hint : $"; start with one of {string.Join(", ", names)}"));
        }

        if (args is ["--version", ..])
        {
            using var writer = terminal.OpenWriter();
            writer.WriteLine(typeof(CommandLine).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
                .InformationalVersion.Split('+')[0]);
            return 0;
        }

        if (chosen is null || parsed.Action is HelpAction)
        {
            using var writer = terminal.OpenWriter();
            WriteHelp(parsed, chosen, args.Length == 0 ? terminal.Error : writer);
            return args.Length == 0 ? WrongUsage : 0;
        }

        var file = chosen.ReadFile(parsed, args, commands);
        if (parsed.Errors is [var error, ..])
        {
            throw new UsageException(error.Message);
        }

        var flags = chosen.ReadFlags(parsed).ToList();
        var settings = SettingValues.Read(flags, terminal.Variables);
        if (flags.Exists(flag => flag.Setting == ModelOptions.Models)
            && flags.Exists(flag => flag.Setting.Flag == ModelOptions.Parameters.Flag)
            && !settings.Get(ModelOptions.Models).Any(ModelOptions.IsJoint))
        {
            terminal.Tell("--model has no effect on a symbol that --parameters gives a fit");
        }

        await chosen.Command.RunAsync(new Invocation(file, settings, terminal));
        return 0;
    }

    private static void WriteHelp(ParseResult parsed, CommandSyntax? chosen, TextWriter writer)
    {
        chosen?.PrepareHelp();
        parsed.InvocationConfiguration.Output = writer;
        new HelpAction().Invoke(parsed);
        if (chosen is not null)
        {
            writer.WriteLine("Examples:");
            foreach (var example in chosen.Command.Examples)
            {
                writer.WriteLine($"  {example}");
            }
        }
    }

    private static int Explain(Exception error, Terminal terminal)
    {
        switch (error)
        {
            case AggregateException { InnerException: { } inner }:
                return Explain(inner, terminal);
            case ClosedPipeException:
                return 0;
            case UsageException:
                terminal.Tell(error.Message);
                return WrongUsage;
            case FaultException or IOException or UnauthorizedAccessException:
                terminal.Tell(error.Message);
                return Failure;
            case OutOfMemoryException:
                terminal.Tell("out of memory");
                return Failure;
            default:
                var place = $"{error.TargetSite?.DeclaringType?.Name}.{error.TargetSite?.Name}";
                terminal.Tell($"internal error ({error.GetType().Name} in {place}): {error.Message}");
                return Failure;
        }
    }
}
