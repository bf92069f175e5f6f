using SvCalibrator.Backtesting;
using SvStream.Backtesting;
using SvStream.Engine;
using SvStream.Engine.Fitting;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;
using SvStream.Formats;
using SvStream.Reports;
using SvStream.Settings;
using SvStream.Streaming;

namespace SvStream.Commands;

internal sealed class BacktestCommand : ICommand
{
    public string Name => "backtest";

    public string Summary => "Score the engine's out-of-sample forecasts beside GARCH and EWMA.";

    public bool TakesFile => true;

    public IEnumerable<Setting> Flags =>
    [
        ResultFlags.Format,
        ResultFlags.Report,
        .. EngineOptions.All.Except([EngineOptions.Horizons]),
        BasketOptions.Memory,
        .. InputOptions.All,
    ];

    public IEnumerable<string> Examples =>
    [
        "svstream backtest prices.csv --report backtest.html",
        "svstream backtest bars.csv --time-zone America/New_York --format json",
        "svstream backtest currencies.csv --symbols USD,JPY,GBP --model msv-cc,msv-t",
    ];

    public Task RunAsync(Invocation run)
    {
        if (JointSample.IsAskedFor(run))
        {
            JointBacktestRun.Run(run);
            return Task.CompletedTask;
        }

        using var file = InputFile.OpenSilently(run);
        var settings = InputFile.SettingsFor(run, file);
        using var report = run.CreateFile(ResultFlags.Report);
        var page = report is null ? null : new Page("Backtest", ResultFlags.InputName(run));
        InputFile.Introduce(run, file);

        var symbols = Replay(run, file, settings);
        var results = Compete(run, symbols, settings, page);

        page?.Save(report!);
        ResultFlags.Print(run, results.SelectMany(scores => scores), results.Select(BacktestReport.Table));
        return Task.CompletedTask;
    }

    private static RefitSchedule ScheduleOf(SymbolSettings settings)
    {
        var schedule = new FitSchedule(settings.Window, settings.RefitEvery);
        return new RefitSchedule(settings.Window, schedule.First, settings.RefitEvery, schedule.Lag);
    }

    /// <summary>Runs the engine over the file, and keeps each symbol's filtered returns.</summary>
    private static OrderedDictionary<string, List<FilteredBar>> Replay(
        Invocation run,
        TickFile file,
        Func<string, SymbolSettings> settings)
    {
        var symbols = new OrderedDictionary<string, List<FilteredBar>>();
        var rejects = new RejectCount();
        var quota = new SymbolQuota(LimitOptions.Read(run.Settings));
        using (var fits = new FitPool())
        using (var progress = new ProgressBar(run.Terminal, "Running the engine"))
        {
            using var subscription = file.Through(emit => new Market(settings, quota, fits, emit)).Subscribe(output =>
            {
                progress.Report(file.Progress ?? double.NaN);
                rejects.Count(output);
                Keep(output);
            });
        }

        InputFile.Conclude(run, file);
        rejects.Tell(run.Terminal, file);
        return symbols;

        void Keep(Output output)
        {
            if (output is Estimate estimate)
            {
                var bars = symbols.GetValueOrDefault(estimate.Symbol) ?? (symbols[estimate.Symbol] = []);
                if (FilteredBar.Includes(estimate))
                {
                    bars.Add(FilteredBar.Of(estimate));
                }
            }
        }
    }

    private static List<Score[]> Compete(
        Invocation run,
        OrderedDictionary<string, List<FilteredBar>> symbols,
        Func<string, SymbolSettings> settings,
        Page? page)
    {
        var results = new List<Score[]>();
        var shortfalls = new List<string>();
        using (var progress = new ProgressBar(run.Terminal, "Fitting the baselines"))
        {
            var done = 0;
            foreach (var (symbol, bars) in symbols)
            {
                var schedule = ScheduleOf(settings(symbol));
                if (Contest.Hold(symbol, bars, schedule, Advance) is not { } contest)
                {
                    shortfalls.Add(bars.TrueForAll(bar => bar.Return == 0)
                        ? $"{symbol}: the price never moves"
                        : $"{symbol}: it has {bars.Count} usable returns, and scoring starts after "
                            + $"{schedule.First + schedule.Lag}, when the first fits take effect");
                    continue;
                }

                results.Add(contest.Scores());
                if (page is not null)
                {
                    BacktestReport.AddScores(page, results[^1]);
                    if (results.Count <= ResultFlags.MostChartedSymbols)
                    {
                        BacktestReport.AddCharts(page, contest);
                    }
                }
            }

            void Advance() =>
                progress.Report(Interlocked.Increment(ref done) / (double)(symbols.Count * Baseline.All.Count));
        }

        ResultFlags.TellSkipped(run, results.Count, shortfalls);
        return results;
    }
}
