using System.Diagnostics;
using System.Text;
using System.Text.Json;
using SvStream.Commands;

namespace SvStream.Tests.Commands;

/// <summary>How a run of the program ended.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Standard output as JSON Lines.</summary>
    public JsonElement[] Records => [.. Lines.Select(line => JsonSerializer.Deserialize<JsonElement>(line))];

    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Asserts exit code 2 and one line on standard error that holds all these parts.</summary>
    public void Refused(params string[] parts)
    {
        Assert.True(ExitCode == 2, $"Exit code {ExitCode}: {Error}");
        var line = Assert.Single(Error.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        Assert.All(parts, part => Assert.Contains(part, line, StringComparison.Ordinal));
    }
}

/// <summary>Runs svstream, in this process or as a process of its own.</summary>
internal sealed record Cli
{
    /// <summary>The built program.</summary>
    public static string Executable { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "svstream.exe" : "svstream");

    /// <summary>Standard input.</summary>
    public string Input { get; init; } = "";

    public Dictionary<string, string> Variables { get; init; } = [];

    /// <summary>Stands for SIGTERM in this process.</summary>
    public CancellationToken Stop { get; init; } = TestContext.Current.CancellationToken;

    /// <summary>Commands in place of the program's own.</summary>
    public IReadOnlyList<ICommand>? Commands { get; init; }

    /// <summary>Runs in this process, with no input and no variables.</summary>
    public static Outcome Run(params string[] args) => new Cli().Call(args);

    /// <summary>Runs in this process.</summary>
    public Outcome Call(params string[] args) => Task.Run(() => CallAsync(args)).GetAwaiter().GetResult();

    /// <summary>Runs in this process.</summary>
    public async Task<Outcome> CallAsync(params string[] args)
    {
        using var input = new MemoryStream(Encoding.UTF8.GetBytes(Input));
        using var output = new MemoryStream();
        using var error = new StringWriter { NewLine = "\n" };
        var terminal =
            new Terminal(input, output, TextWriter.Synchronized(error), Variables) { WatchSignals = () => Stop };
        var code = await CommandLine.RunAsync(args, terminal, Commands);
        return new Outcome(code, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    /// <summary>Starts a process with all three streams redirected. The caller reads them, and ends it.</summary>
    public Process Start(params string[] args)
    {
        var start = new ProcessStartInfo(Executable, args)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var inherited = start.Environment.Keys.Where(key => key.StartsWith("SVSTREAM_", StringComparison.Ordinal));
        foreach (var name in inherited.ToList())
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in Variables)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    /// <summary>Runs a process to its end, for at most three minutes.</summary>
    public async Task<Outcome> SpawnAsync(params string[] args)
    {
        using var process = Start(args);
        try
        {
            var output = process.StandardOutput.ReadToEndAsync(Stop);
            var error = process.StandardError.ReadToEndAsync(Stop);
            try
            {
                await process.StandardInput.WriteAsync(Input);
                process.StandardInput.Close();
            }
            catch (IOException)
            {
                // The program refused its input before the end, which the outcome shows.
            }

            await process.WaitForExitAsync(Stop).WaitAsync(TimeSpan.FromMinutes(3), Stop);
            return new Outcome(process.ExitCode, await output, await error);
        }
        finally
        {
            process.Kill();
        }
    }
}
