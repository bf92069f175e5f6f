using System.Collections;
using System.Runtime.InteropServices;
using System.Text;

namespace SvStream.Commands;

/// <summary>What a process is given from outside. Tests pass their own, and so run commands in process.</summary>
/// <param name="Input">Standard input.</param>
/// <param name="Output">Standard output, for results. It is not buffered.</param>
/// <param name="Error">Standard error, for logs and progress.</param>
/// <param name="Variables">The environment.</param>
internal sealed record Terminal(
    Stream Input,
    Stream Output,
    TextWriter Error,
    IReadOnlyDictionary<string, string> Variables)
{
    // A registration ends when it is collected.
    private static readonly List<PosixSignalRegistration> Registrations = [];

    /// <summary>Whether a person is reading standard output.</summary>
    public bool OutputIsScreen { get; init; }

    /// <summary>Whether a person is reading standard error.</summary>
    public bool ErrorIsScreen { get; init; }

    /// <summary>A name for the file that standard input may be redirected from.</summary>
    public string? InputPath { get; init; }

    /// <summary>A name for the file that standard output may be redirected to.</summary>
    public string? OutputPath { get; init; }

    /// <summary>
    /// From this call on, the first SIGINT or SIGTERM cancels the token instead of ending the process.
    /// </summary>
    public Func<CancellationToken> WatchSignals { get; init; } = () => CancellationToken.None;

    public static Terminal OfProcess()
    {
        var variables = Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .ToDictionary(entry => (string)entry.Key, entry => (string?)entry.Value ?? "");
        var stopping = new Lazy<CancellationToken>(CatchSignals);
        return new Terminal(Console.OpenStandardInput(), new StandardOutput(), Console.Error, variables)
        {
            OutputIsScreen = !Console.IsOutputRedirected,
            ErrorIsScreen = !Console.IsErrorRedirected,
            InputPath = "/dev/stdin",
            OutputPath = "/dev/stdout",
            WatchSignals = () => stopping.Value,
        };
    }

    /// <summary>
    /// A buffered UTF-8 writer on standard output. Disposing of it flushes it, and leaves the stream open.
    /// </summary>
    public StreamWriter OpenWriter() => new(Output, new UTF8Encoding(false), 1 << 16, true) { NewLine = "\n" };

    /// <summary>Writes one line to standard error. The message may quote anything that a user supplied.</summary>
    public void Tell(string message) => Error.WriteLine($"svstream: {Printable.Line(message)}");

    private static CancellationToken CatchSignals()
    {
        var source = new CancellationTokenSource();
        foreach (var signal in new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM })
        {
            Registrations.Add(PosixSignalRegistration.Create(signal, context =>
            {
                context.Cancel = !source.IsCancellationRequested;
                _ = source.CancelAsync();
            }));
        }

        return source.Token;
    }
}
