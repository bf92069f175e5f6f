using System.Globalization;
using SvStream.Tests.Commands;

namespace SvStream.Tests.Kafka;

/// <summary>A seeded market, by default in hourly bars, with what an undisturbed <c>replay</c> makes of it.</summary>
/// <remarks>
/// Ticks come early in the hour, so the wall clock closes no bar however long a test takes. Only the very last are at
/// its end, so that the wall clock closes their bars as the end of the file does.
/// </remarks>
internal sealed class Session
{
    public static readonly string[] Flags =
        ["--bar", "1h", "--refit-every", "25", "--model", "t", "--stale-after", "0"];

    private static readonly string[] Kinds = ["volatility", "parameters", "alerts"];

    private readonly Lazy<string[][]> _expected;

    public Session(int symbols, int bars, int seed = 1, int barMinutes = 60)
    {
        var random = new Random(seed);
        var prices = Enumerable.Repeat(100.0, symbols).ToArray();
        var logVariances = new double[symbols];
        var numbers = Enumerable.Range(0, symbols);
        Bars = [.. Enumerable.Range(0, bars).Select(bar => numbers.SelectMany(symbol => Trade(bar, symbol)).ToList())];
        _expected = new(Replay);

        IEnumerable<(string, string)> Trade(int bar, int symbol)
        {
            logVariances[symbol] = (0.95 * logVariances[symbol]) + (0.3 * Normal());
            foreach (var second in bar < bars - 1 ? new[] { 10, 20, 30 } : [10, 20, (60 * barMinutes) - 1])
            {
                prices[symbol] *= Math.Exp(0.002 * Math.Exp(logVariances[symbol] / 2) * Normal());
                var time = new DateTime(2024, 1, 1).AddMinutes(bar * barMinutes).AddSeconds(second);
                yield return ($"S{symbol}", string.Create(
                    CultureInfo.InvariantCulture,
                    $$"""{"symbol":"S{{symbol}}","time":"{{time:s}}Z","price":{{prices[symbol]:F5}}}"""));
            }
        }

        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
    }

    /// <summary>The messages of each bar.</summary>
    public List<List<(string Symbol, string Json)>> Bars { get; }

    public string[] Estimates => _expected.Value[0];

    public string[] Calibrations => _expected.Value[1];

    public string TextOf(Range bars) =>
        string.Concat(Bars[bars].SelectMany(bar => bar).Select(tick => $"{tick.Json}\n"));

    /// <summary>Sends these bars, with the symbols spread evenly over the partitions.</summary>
    public void Send(Cluster cluster, Range bars)
    {
        foreach (var (symbol, json) in Bars[bars].SelectMany(bar => bar))
        {
            cluster.Send(symbol, json, int.Parse(symbol[1..], CultureInfo.InvariantCulture) % cluster.Partitions);
        }
    }

    /// <summary>Lets the last instance finish and stop, and compares the distinct records with the replay's.</summary>
    public async Task AssertServedAsReplayed(Cluster cluster, ServeProcess survivor)
    {
        cluster.Flush();
        await survivor.Until(cluster.IsAllCommitted);
        await survivor.Until(() => cluster.ReadText("volatility").Distinct().Count() >= Estimates.Length);
        await survivor.Stop();
        foreach (var (kind, expected) in Kinds.Zip(_expected.Value))
        {
            Assert.Equal(
                expected.Order(StringComparer.Ordinal),
                cluster.ReadText(kind).Distinct().Order(StringComparer.Ordinal));
        }
    }

    private string[][] Replay()
    {
        using var scratch = new Scratch();
        var (calibrations, alerts) = (scratch.PathOf("calibrations"), scratch.PathOf("alerts"));
        var outcome = new Cli { Input = TextOf(..) }.Call(
            ["replay", "-", .. Flags, "--calibrations", calibrations, "--alerts", alerts]);
        return [outcome.Succeeded().Lines, File.ReadAllLines(calibrations), File.ReadAllLines(alerts)];
    }
}
