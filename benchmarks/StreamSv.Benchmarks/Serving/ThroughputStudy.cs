using System.Diagnostics;
using System.Text;
using Confluent.Kafka;

namespace StreamSv.Benchmarks.Serving;

internal sealed class ThroughputStudy : IStudy
{
    // The mock keeps 5 MiB of each partition, which is over 400,000 of these ticks under zstd.
    private const int Partitions = 10;
    private const int Ticks = 4_000_000;
    private const int TicksPerBar = 100;
    private const int Runs = 5;

    public string Name => "speed-serve-throughput";

    public string Summary => "ticks a second beside a bare consume loop, and with 10,000 symbols beside 10";

    public Task Run(TextWriter output)
    {
        var (few, many) = (Measure(symbols: 10), Measure(symbols: 10_000));
        output.WriteLine($"""
            {Ticks:N0} ticks on {Partitions} partitions, {TicksPerBar} ticks a bar, default settings.
            Medians of {Runs} runs.

            | symbols | bare loop, ticks/s | serve, ticks/s | ratio (target 70%) | serve, ticks for each CPU second |
            | --- | --- | --- | --- | --- |
            | 10 | {few} |
            | 10,000 | {many} |

            With 10,000 symbols, serve keeps {many.Serve / few.Serve:P0} of its rate with 10 (target 50%).
            """);
        return Task.CompletedTask;
    }

    private static Rates Measure(int symbols)
    {
        using var bench = new Bench(Partitions);
        Fill(bench, symbols);
        var runs = Enumerable.Range(0, Runs)
            .Select(run => (Bare: ConsumeOnly(bench, $"bare{run}"), Serve: Serve(bench, $"served{run}")))
            .ToList();
        return new(
            Rate(runs.Select(run => run.Bare)),
            Rate(runs.Select(run => run.Serve.Elapsed)),
            Rate(runs.Select(run => run.Serve.Cpu)));

        static double Rate(IEnumerable<TimeSpan> times) => Ticks / times.Order().ElementAt(Runs / 2).TotalSeconds;
    }

    /// <summary>
    /// Each partition starts and ends with a bad message, whose rejects tell when the service got there.
    /// </summary>
    private static void Fill(Bench bench, int symbols)
    {
        using var producer = bench.Producer(("linger.ms", "500"), ("compression.type", "zstd"));
        var walks = Enumerable.Range(0, symbols).Select(seed => new Walk(seed, TicksPerBar)).ToList();
        Mark();
        for (var i = 0; i < Ticks; i++)
        {
            var (round, symbol) = Math.DivRem(i, symbols);
            var tick = Bench.Tick($"S{symbol}", round * (60_000L / TicksPerBar), walks[symbol].Next());
            Send(symbol % Partitions, Encoding.UTF8.GetBytes($"S{symbol}"), tick);
            if (i % 90_000 == 0)
            {
                producer.Flush();
            }
        }

        Mark();
        producer.Flush();

        void Mark() =>
            Enumerable.Range(0, Partitions).ToList().ForEach(partition => Send(partition, [], "mark"u8.ToArray()));

        void Send(int partition, byte[] key, byte[] value) =>
            producer.Produce(new TopicPartition("ticks", partition), new() { Key = key, Value = value });
    }

    private static TimeSpan ConsumeOnly(Bench bench, string group)
    {
        using var consumer = bench.Member(group);
        var clock = new Stopwatch();
        for (var left = Ticks + (2 * Partitions); left > 0;)
        {
            var result = consumer.Consume(TimeSpan.FromSeconds(30))
                ?? throw new TimeoutException("The mock has dropped ticks.");
            left -= result.IsPartitionEOF ? 0 : 1;
            if (!clock.IsRunning)
            {
                clock.Start();
            }
        }

        return clock.Elapsed;
    }

    /// <summary>The time from the first tick to the last, and the CPU time of the whole process.</summary>
    private static (TimeSpan Elapsed, TimeSpan Cpu) Serve(Bench bench, string group)
    {
        var process = bench.Serve(group);
        using var rejects = bench.Reader($"{group}.rejects", fetchWaitMilliseconds: 500);
        var marks = Enumerable.Repeat(rejects, int.MaxValue)
            .Select(reader => reader.Consume(TimeSpan.FromMinutes(3))?.Message ?? throw new TimeoutException())
            .Where(reject => reject.Value.AsSpan().IndexOf("\"mark\""u8) >= 0)
            .Take(2 * Partitions)
            .Select(reject => reject.Timestamp.UtcDateTime)
            .ToList();
        var cpu = process.TotalProcessorTime;
        bench.StopServing();
        return (marks.Max() - marks.Min(), cpu);
    }

    private sealed record Rates(double Bare, double Serve, double ServeByCpu)
    {
        public override string ToString() => $"{Bare:N0} | {Serve:N0} | {Serve / Bare:P0} | {ServeByCpu:N0}";
    }
}
