using System.Diagnostics;
using SvStream.Kafka;
using SvStream.Settings;
using SvStream.Telemetry;

namespace SvStream.Commands;

internal sealed class PublishCommand : ICommand
{
    private static readonly Setting<double?> Speed = new("speed", null, ParseSpeed,
        "How fast to play the ticks' times: 1 is as they happened, 60 is a minute each second, max is without a pause.")
    { Flag = "--speed", Placeholder = "FACTOR", DefaultText = "max" };

    private static readonly Setting<TimeSpan> Timeout = new("timeout", TimeSpan.FromSeconds(30), Parse.Duration,
        "How long to wait for brokers that take nothing, before giving up.")
    { Flag = "--timeout", Placeholder = "SPAN" };

    public string Name => "publish";

    public string Summary => "Send a file's ticks to the topic of ticks, keyed by symbol.";

    public bool TakesFile => true;

    public IEnumerable<Setting> Flags =>
    [
        Speed, .. KafkaOptions.Publishing, Timeout, .. InputOptions.All, EngineOptions.TimeZone, EngineOptions.Returns,
    ];

    public IEnumerable<string> Examples =>
    [
        "svstream publish trades.csv --brokers kafka:9092",
        "svstream publish trades.csv --speed 60",
    ];

    public Task RunAsync(Invocation run)
    {
        var connection = KafkaOptions.ReadConnection(run.Settings);
        var topics = KafkaOptions.ReadTopics(run.Settings);
        using var file = InputFile.Open(run);
        var speed = run.Get(Speed);
        if (speed is not null && !file.HasTimes)
        {
            throw new UsageException($"--speed needs times, and {file.Name} has none");
        }

        using var log = Logs.Create(run.Terminal.Error, terminal: true);
        using var publisher = new TickPublisher(connection, topics, run.Get(Timeout), log);
        var stop = run.File == "-" ? CancellationToken.None : run.Terminal.WatchSignals();
        using (var progress = new ProgressBar(run.Terminal, "Publishing"))
        {
            var clock = Stopwatch.StartNew();
            DateTime? first = null;
            while (!stop.IsCancellationRequested && file.TryRead(out var input))
            {
                first ??= input.Tick.Time;
                var due = (input.Tick.Time - first)?.TotalSeconds / speed;
                if (input.Reject is null && IsDue(due ?? 0, clock, stop))
                {
                    publisher.Send(input.Symbol, input.Tick);
                    progress.Report(file.Progress ?? 0);
                }
            }

            publisher.Flush();
        }

        InputFile.Conclude(run, file);
        run.Terminal.Tell($"sent {publisher.Sent:N0} ticks to the topic '{topics.Ticks}'");
        return Task.CompletedTask;
    }

    /// <summary>Waits until the clock reads this many seconds. False if the run is stopped first.</summary>
    private static bool IsDue(double seconds, Stopwatch clock, CancellationToken stop)
    {
        while (seconds > 0 && seconds - clock.Elapsed.TotalSeconds is > 0.001 and var left)
        {
            if (stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(Math.Min(left, 60))))
            {
                return false;
            }
        }

        return true;
    }

    private static double? ParseSpeed(string text) => text == "0" ? null : Parse.Or("max", Parse.Positive)(text);
}
