using System.Diagnostics;
using System.Text;
using Confluent.Kafka;

namespace StreamSv.Benchmarks.Serving;

internal sealed class LatencyStudy : IStudy
{
    private const int Symbols = 20;
    private const int PastBars = 2100;
    private const int Samples = 2000;
    private const int RefitEvery = 25;

    /// <summary>The mock sits on an empty fetch for its whole wait, which would hide the service's own time.</summary>
    private static readonly (string, string) ShortFetches = ("fetch.wait.max.ms", "1");

    public string Name => "speed-serve-latency";

    public string Summary => "from a bar's closing tick to its estimate, with fits running, beside a bare echo";

    public async Task Run(TextWriter output)
    {
        var echo = await MeasureEcho();
        var serve = MeasureServe();
        output.WriteLine($"{Samples:N0} round trips; {Symbols} symbols, each refitted every {RefitEvery} bars.\n");
        output.WriteLine("| | median, ms | 99th percentile, ms |\n| --- | --- | --- |");
        output.WriteLine($"| echo | {echo.Median:F2} | {echo.High:F2} |");
        output.WriteLine($"| serve | {serve.Median:F2} | {serve.High:F2} |");
        output.WriteLine(
            $"\nAt the 99th percentile, serve takes {serve.High / echo.High:F2} times as long (target 2).");
    }

    private static async Task<(double Median, double High)> MeasureEcho()
    {
        using var bench = new Bench(partitions: 1, ShortFetches);
        bench.CreateOutputs("echo");
        using var stop = new CancellationTokenSource();
        var echoing =
            Task.Factory.StartNew(Echo, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        var latency = Ping(bench, "echo", Walks(), firstBar: 0);
        await stop.CancelAsync();
        await echoing;
        return latency;

        void Echo()
        {
            using var consumer = bench.Member("echo");
            using var producer = bench.Producer();
            while (!stop.IsCancellationRequested)
            {
                if (consumer.Consume(50) is { IsPartitionEOF: false } tick)
                {
                    producer.Produce("echo.volatility", new() { Key = tick.Message.Key, Value = tick.Message.Value });
                }
            }
        }
    }

    /// <summary>
    /// A history fills the windows, so that the fits are of full size. Its lengths spread them over time.
    /// </summary>
    private static (double Median, double High) MeasureServe()
    {
        var walks = Walks();
        var history = Path.Combine(Directory.CreateTempSubdirectory("svstream-").FullName, "history.jsonl");
        File.WriteAllLines(
            history,
            from symbol in Enumerable.Range(0, Symbols)
            from bar in Enumerable.Range(symbol, PastBars - symbol)
            select Encoding.UTF8.GetString(Bench.Tick($"S{symbol}", bar * 60_000L, walks[symbol].Next())));
        try
        {
            using var bench = new Bench(partitions: 1, ShortFetches);
            bench.Serve("served", "--grace", "0", "--refit-every", $"{RefitEvery}", "--history", history);
            return Ping(bench, "served", walks, PastBars);
        }
        finally
        {
            Directory.Delete(Path.GetDirectoryName(history)!, recursive: true);
        }
    }

    private static List<Walk> Walks() =>
        [.. Enumerable.Range(0, Symbols).Select(seed => new Walk(seed, ticksPerBar: 1))];

    /// <summary>
    /// Sends one tick at a time, each closing a bar, and waits for the answer. The first tenth warms up.
    /// </summary>
    private static (double Median, double High) Ping(Bench bench, string group, List<Walk> walks, int firstBar)
    {
        using var producer = bench.Producer(("linger.ms", "0"));
        using var answers = bench.Reader($"{group}.volatility", fetchWaitMilliseconds: 1);
        var times = new List<double>();
        for (var i = 0; times.Count < Samples * 1.1; i++)
        {
            var (bar, symbol) = Math.DivRem(i, Symbols);
            var tick = Bench.Tick($"S{symbol}", (firstBar + bar) * 60_000L, walks[symbol].Next());
            var sent = Stopwatch.GetTimestamp();
            producer.Produce("ticks", new() { Key = Encoding.UTF8.GetBytes($"S{symbol}"), Value = tick });
            _ = answers.Consume(TimeSpan.FromMinutes(1)) ?? throw new TimeoutException($"Tick {i} got no answer.");
            times.Add(Stopwatch.GetElapsedTime(sent).TotalMilliseconds);
        }

        var sorted = times[^Samples..].Order().ToList();
        return (sorted[Samples / 2], sorted[Samples * 99 / 100]);
    }
}
