using System.Diagnostics;
using System.Globalization;
using System.Text;
using SvStream.Engine.Settings;
using SvStream.Formats.Values;
using SvStream.Formats.Writing;
using SvStream.Settings;
using SvStream.Simulation;

namespace SvStream.Commands;

internal sealed class SimulateCommand : ICommand
{
    private const int DefaultBars = 2000;

    /// <summary>Bounds the memory, which holds one bar's ticks of all symbols.</summary>
    private const int MostTicksAtOnce = 10_000_000;

    private static readonly DateTime DefaultStart = new(2024, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private static readonly Setting<long> Seed = new("seed", 1, ParseSeed, "The same seed gives the same draws.")
    { Flag = "--seed", Placeholder = "N" };

    private static readonly Setting<int?> Bars = new(
        "bars",
        null,
        text => Parse.Whole(1)(text),
        "Bars for each symbol.")
    {
        Flag = "--bars",
        Placeholder = "N",
        DefaultText = $"{DefaultBars}; with --speed, no end",
    };

    private static readonly Setting<TimeSpan?> Bar = new("bar", null, text => new BarSize(Parse.Duration(text)).Length,
        "The length of a bar, which is one step of the model.")
    { Flag = "--bar", Placeholder = "SPAN", DefaultText = "1m; with --returns, 1d" };

    private static readonly Setting<int> Ticks = new("ticks", 20, Parse.Whole(1, 100_000),
        "Ticks in each bar of each symbol. With 1, they are the closes.")
    { Flag = "--ticks", Placeholder = "N" };

    private static readonly Setting<bool> Returns = new("returns", false, Parse.Switch,
        "Print each bar's log return, in place of ticks.")
    { Flag = "--returns" };

    private static readonly Setting<IReadOnlyList<string>> Symbols = new("symbols", ["SIM"], Parse.List(Parse.Text),
        "The symbols, which move independently unless the model is a joint one.")
    { Flag = "--symbols", Placeholder = "A,B" };

    private static readonly Setting<int?> Count = new("count", null, text => Parse.Whole(1, 1_000_000)(text),
        "So many symbols, named SIM1, SIM2 and so on, in place of --symbols.")
    { Flag = "--count", Placeholder = "N" };

    private static readonly Setting<DateTime?> Start = new("start", null, text => ParseStart(text),
        "The time of the first tick, in ISO 8601.")
    { Flag = "--start", Placeholder = "TIME", DefaultText = "2024-01-01; with --speed, now" };

    private static readonly Setting<double?> Speed = new("speed", null, text => Parse.Positive(text),
        "Print each tick when its time comes, on a clock that runs so many times as fast as the real one.")
    { Flag = "--speed", Placeholder = "FACTOR" };

    private static readonly Setting<string> Format = new("format", "csv", Parse.OneOf("csv", "jsonl"),
        "csv, or jsonl for the messages of the tick topic.")
    { Flag = "--format", Placeholder = "FORMAT" };

    public string Name => "simulate";

    public string Summary => "Print ticks or returns from a model.";

    public IEnumerable<Setting> Flags =>
        [.. SimulatedModels.Flags, Seed, Bars, Bar, Ticks, Returns, Symbols, Count, Start, Speed, Format];

    public IEnumerable<string> Examples =>
    [
        "svstream simulate --symbols ACME,BOLT --seed 7 > ticks.csv",
        "svstream simulate --returns --model t --set mu=-9,phi=0.95,sigma=0.25,nu=6 > returns.csv",
        "svstream simulate --count 10 --bar 10s --speed 1 | svstream publish -",
    ];

    public Task RunAsync(Invocation run)
    {
        var bar = run.Get(Bar) ?? (run.Get(Returns) ? TimeSpan.FromDays(1) : TimeSpan.FromMinutes(1));
        var speed = run.Get(Speed);
        var start = run.Get(Start) ?? (speed is null ? DefaultStart : DateTime.UtcNow);
        var basket = SimulatedBasket.Read(run, NamesOf(run), bar);
        var models = basket?.Members ?? SimulatedModels.Read(run, NamesOf(run), bar);
        var source = new SimulatedTicks(models, run.Get(Seed), start, bar)
        {
            TicksPerBar = run.Get(Ticks),
            Returns = run.Get(Returns),
            Joint = basket?.Model,
        };
        if ((long)source.Models.Count * source.TicksPerBar > MostTicksAtOnce)
        {
            throw new UsageException($"the symbols times --ticks may come to at most {MostTicksAtOnce}");
        }

        var bars = run.Get(Bars) ?? (speed is null ? DefaultBars : long.MaxValue);

        // The engine's bars start on whole multiples of their length, and the model's should be the same ones.
        var aligned = run.Get(Start) is null
            ? source with
            {
                Start = start.AddTicks(-((start - DateTime.UnixEpoch).Ticks % bar.Ticks)),
            }
            : source;
        Print(run, aligned, bars, speed is null ? null : new Pace(start, speed.Value));
        return Task.CompletedTask;
    }

    private static void Print(Invocation run, SimulatedTicks source, long bars, Pace? pace)
    {
        string[] size = source.Models.Any(each => each.Model.Parts.HasVolume) ? ["size"] : [];
        using var json = new JsonLinesFile(run.Terminal.Output);
        using var csv = run.Get(Format) == "csv"
            ? new CsvFile(run.Terminal.Output, ["symbol", "time", source.Returns ? "return" : "price", .. size])
            : null;
        using var progress =
            pace is null && !run.Terminal.OutputIsScreen ? new ProgressBar(run.Terminal, "Simulating") : null;
        Action flush = csv is null ? json.Flush : csv.Flush;
        foreach (var (symbol, tick) in source.Draw(bars))
        {
            pace?.WaitFor(tick.Time!.Value, flush);
            progress?.Report((tick.Time!.Value - source.Start) / source.Bar / bars);
            if (csv is null)
            {
                json.Write(symbol, tick);
            }
            else
            {
                ReadOnlySpan<CsvCell> cells = [symbol, tick.Time, tick.Price, tick.Size];
                csv.Write(cells[..(3 + size.Length)]);
            }
        }
    }

    private static IReadOnlyList<string>? NamesOf(Invocation run) =>
        (run.Get(Count), run.Settings.IsGiven(Symbols)) switch
        {
            ({ }, true) => throw new UsageException("give --count or --symbols, not both"),
            ({ } count, _) => [.. Enumerable.Range(1, count).Select(number => $"SIM{number}")],
            (_, true) => [.. run.Get(Symbols).Distinct()],
            _ => null,
        };

    private static long ParseSeed(string text) => long.TryParse(text, CultureInfo.InvariantCulture, out var seed)
        ? seed
        : throw new FormatException("expected a whole number");

    private static DateTime ParseStart(string text) =>
        new TimeReader(new(), TimeZoneInfo.Utc).TryRead(Encoding.UTF8.GetBytes(text), "", out var start)
            ? start
            : throw new FormatException("expected a time such as 2024-01-02T14:30:00Z");

    /// <summary>Holds each tick back until its time, on a clock that starts now.</summary>
    private sealed class Pace(DateTime start, double speed)
    {
        private readonly Stopwatch _clock = Stopwatch.StartNew();

        public void WaitFor(DateTime time, Action flush)
        {
            while ((time - start).TotalMilliseconds / speed - _clock.Elapsed.TotalMilliseconds is > 0 and var left)
            {
                flush();
                Thread.Sleep((int)Math.Ceiling(Math.Min(left, 1000)));
            }
        }
    }
}
