using System.Globalization;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting;
using Serilog.Formatting.Compact;

namespace SvStream.Telemetry;

/// <summary>The log of every command: lines for a person on a terminal, and JSON Lines otherwise.</summary>
internal static class Logs
{
    private const int QueuedEvents = 10_000;

    public static Logger Create(TextWriter error, bool terminal, LogEventLevel level = LogEventLevel.Information)
    {
        var colour = string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        ITextFormatter formatter = terminal ? new TerminalFormatter(colour) : new RenderedCompactJsonFormatter();
        return new LoggerConfiguration()
            .MinimumLevel.Is(level)
            .WriteTo.Sink(new Lines(error, formatter))
            .CreateLogger();
    }

    /// <summary>A front for <paramref name="log"/> that drops events rather than wait for a stalled reader.</summary>
    public static Logger WithoutBlocking(ILogger log) => new LoggerConfiguration()
        .MinimumLevel.Is(Enum.GetValues<LogEventLevel>().FirstOrDefault(log.IsEnabled, LogEventLevel.Fatal))
        .WriteTo.Async(sinks => sinks.Logger(log), QueuedEvents, blockWhenFull: false)
        .CreateLogger();

    private sealed class Lines(TextWriter writer, ITextFormatter formatter) : ILogEventSink
    {
        private readonly Lock _gate = new();

        public void Emit(LogEvent logEvent)
        {
            // One write for each event, so that no other writer can split a line.
            using var line = new StringWriter(CultureInfo.InvariantCulture);
            formatter.Format(logEvent, line);
            lock (_gate)
            {
                writer.Write(line.ToString());
                writer.Flush();
            }
        }
    }
}
