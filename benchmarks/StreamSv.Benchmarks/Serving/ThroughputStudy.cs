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
        var (bare, few) = Measure(symbols: 10);
        var (bareMany, many) = Measure(symbols: 10_000);
        output.WriteLine(
            $"{Ticks:N0} ticks on {Partitions} partitions, {TicksPerBar} ticks a bar, default settings; "
            + $"the median of {Runs} runs.\n");
        output.WriteLine(
            "| symbols | bare loop, ticks/s | serve, ticks/s | ratio (target 70%) |\n| --- | --- | --- | --- |");
        output.WriteLine($"| 10 | {bare:N0} | {few:N0} | {few / bare:P0} |");
        output.WriteLine($"| 10,000 | {bareMany:N0} | {many:N0} | {many / bareMany:P0} |");
        output.WriteLine($"\nWith 10,000 symbols, serve keeps {many / few:P0} of its rate with 10 (target 50%).");
        return Task.CompletedTask;
    }

    private static (double Bare, double Serve) Measure(int symbols)
    {
        using var bench = new Bench(Partitions);
        Fill(bench, symbols);
        var runs = Enumerable.Range(0, Runs)
            .Select(run => (Bare: ConsumeOnly(bench, $"bare{run}"), Serve: Serve(bench, $"served{run}")))
            .ToList();
        return (Rate(runs.Select(run => run.Bare)), Rate(runs.Select(run => run.Serve)));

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

    private static TimeSpan Serve(Bench bench, string group)
    {
        bench.Serve(group);
        using var rejects = bench.Reader($"{group}.rejects", fetchWaitMilliseconds: 500);
        var marks = Enumerable.Repeat(rejects, int.MaxValue)
            .Select(reader => reader.Consume(TimeSpan.FromMinutes(3))?.Message ?? throw new TimeoutException())
            .Where(reject => reject.Value.AsSpan().IndexOf("\"mark\""u8) >= 0)
            .Take(2 * Partitions)
            .Select(reject => reject.Timestamp.UtcDateTime)
            .ToList();
        bench.StopServing();
        return marks.Max() - marks.Min();
    }
}
