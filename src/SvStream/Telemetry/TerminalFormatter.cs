using System.Globalization;
using Serilog.Events;
using Serilog.Formatting;
using Serilog.Formatting.Display;
using SvStream.Commands;

namespace SvStream.Telemetry;

/// <summary>Writes an event as one line: the time, the level and the message.</summary>
internal sealed class TerminalFormatter(bool colour) : ITextFormatter
{
    private const int Red = 31;
    private const int Yellow = 33;
    private const int Cyan = 36;
    private const int Grey = 90;

    private static readonly MessageTemplateTextFormatter Message = new("{Message:l}", CultureInfo.InvariantCulture);

    public void Format(LogEvent logEvent, TextWriter output)
    {
        var (level, tint) = logEvent.Level switch
        {
            <= LogEventLevel.Debug => ("debug", Grey),
            LogEventLevel.Information => ("info ", Cyan),
            LogEventLevel.Warning => ("warn ", Yellow),
            _ => ("error", Red),
        };
        using var message = new StringWriter(CultureInfo.InvariantCulture);
        Message.Format(logEvent, message);
        if (logEvent.Exception is { } exception)
        {
            message.Write($": {exception.Message}");
        }

        var time = logEvent.Timestamp.ToString("HH:mm:ss", CultureInfo.InvariantCulture);
        output.WriteLine($"{Paint(time, Grey)} {Paint(level, tint)} {Printable.Line(message.ToString())}");
    }

    private string Paint(string text, int tint) => colour ? $"\e[{tint}m{text}\e[0m" : text;
}
