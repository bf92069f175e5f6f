using SvStream.Engine.Settings;
using SvStream.Fits;
using SvStream.Formats;
using SvStream.Formats.Writing;
using SvStream.Reports;
using SvStream.Settings;

namespace SvStream.Commands;

internal sealed class FitCommand : ICommand
{
    public string Name => "fit";

    public string Summary => "Calibrate a model once on a whole file, or compare several.";

    public bool TakesFile => true;

    public IEnumerable<Setting> Flags =>
    [
        ModelOptions.Models,
        ModelOptions.Method,
        ModelOptions.Filter,
        ResultFlags.Format,
        ResultFlags.Report,
        .. FitFlags.All,
        .. EngineOptions.Series,
        .. InputOptions.All,
    ];

    public IEnumerable<string> Examples =>
    [
        "svstream fit prices.csv --format json > parameters.json",
        "svstream fit prices.csv --model normal,t,t+leverage --report fit.html",
        "svstream fit returns.dat --returns --demean --model t --method mcmc --states paths.csv",
        "svstream fit currencies.csv --symbols USD,JPY,GBP --model msv-cc",
    ];

    public Task RunAsync(Invocation run)
    {
        if (JointSample.IsAskedFor(run))
        {
            JointFitRun.Run(run);
            return Task.CompletedTask;
        }

        var plans = Plans(run);
        var reading = InputOptions.Read(run.Settings) with { Extras = run.Get(FitFlags.Regressors) };
        using var file = InputFile.OpenSilently(run, reading);
        var settings = InputFile.SeriesSettingsFor(run, file);
        using var states = run.CreateFile(FitFlags.States);
        using var report = run.CreateFile(ResultFlags.Report);
        InputFile.Introduce(run, file);

        var fits = FitAll(run, Read(run, file, settings), plans);

        WriteFiles(run, fits, states, report).ForEach(run.Terminal.Tell);
        ResultFlags.Print(run, fits.SelectMany(results => results), fits.SelectMany(FitTables.Of));
        return Task.CompletedTask;
    }

    /// <summary>
    /// Each symbol's plan. Whatever is wrong with the settings is found here, before the file is read.
    /// </summary>
    private static Func<string, FitPlan> Plans(Invocation run)
    {
        var path = run.Get(FitFlags.Parameters);
        var given = path is null ? null : ParameterFile.Read(path);
        if (given is null)
        {
            foreach (var values in run.Settings.OverriddenSymbols.Select(run.Settings.For).Prepend(run.Settings))
            {
                _ = new FitPlan(values, null);
            }
        }

        return symbol => new FitPlan(
            run.Settings.For(symbol),
            given is null ? null : given.For(symbol) ?? throw new ArgumentException($"{path} has no fit of it"));
    }

    private static FitSeries[] Read(Invocation run, TickFile file, Func<string, SymbolSettings> settings)
    {
        var readers = new OrderedDictionary<string, SeriesReader>();
        var limit = LimitOptions.Read(run.Settings).Symbols;
        var rejects = new RejectCount();
        using (var progress = new ProgressBar(run.Terminal, "Reading"))
        {
            while (file.TryRead(out var input))
            {
                if (input.Reject is { } reject)
                {
                    rejects.Count(reject);
                }
                else
                {
                    ReaderOf(input.Symbol).Accept(input, file.Extras);
                }

                progress.Report(file.Progress ?? double.NaN);
            }
        }

        FitSeries[] series = [.. readers.Values.Select(reader => reader.Finish())];
        InputFile.Conclude(run, file);
        rejects.Tell(run.Terminal, file);
        return series;

        SeriesReader ReaderOf(string symbol)
        {
            if (!readers.TryGetValue(symbol, out var reader))
            {
                readers[symbol] = reader = readers.Count < limit
                    ? new SeriesReader(symbol, settings(symbol), run.Get(FitFlags.Regressors), rejects.Count)
                    : throw new UsageException($"{file.Name} is past the limit of {limit} symbols (limits.symbols)");
            }

            return reader;
        }
    }

    private static FitResult[][] FitAll(Invocation run, FitSeries[] series, Func<string, FitPlan> plans)
    {
        var fits = new FitResult[]?[series.Length];
        var refusals = new string?[series.Length];
        using (var progress = new ProgressBar(run.Terminal, "Fitting"))
        {
            var done = 0;
            var cores = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
            Parallel.For(0, series.Length, cores, i =>
            {
                try
                {
                    fits[i] = plans(series[i].Symbol).Run(series[i]);
                }
                catch (ArgumentException error)
                {
                    refusals[i] = $"{series[i].Symbol}: {error.Message}";
                }

                progress.Report((double)Interlocked.Increment(ref done) / series.Length);
            });
        }

        FitResult[][] found = [.. fits.OfType<FitResult[]>()];
        ResultFlags.TellSkipped(run, found.Length, [.. refusals.OfType<string>()]);
        foreach (var (each, fit, _) in found.SelectMany(results => results).Where(result => !result.Fit.Converged))
        {
            run.Terminal.Tell($"{each.Symbol}: the fit of {fit.Model.Parts} has not converged: {fit.Reason}");
        }

        return found;
    }

    /// <returns>What to tell the user, once the progress bar has gone.</returns>
    private static List<string> WriteFiles(Invocation run, FitResult[][] fits, Stream? states, Stream? report)
    {
        using var csv = states is null ? null : new CsvFile(states, StatePaths.Columns);
        using var progress = new ProgressBar(run.Terminal, "Smoothing");
        var smoother = run.Get(FitFlags.Smoother);
        var notices = new List<string>();
        var page = report is null ? null : new Page("Stochastic volatility fit", ResultFlags.InputName(run));
        foreach (var (index, results) in fits.Index())
        {
            var filter = run.Settings.For(results[0].Series.Symbol).Get(ModelOptions.Filter);
            var charted = page is not null && index < ResultFlags.MostChartedSymbols;
            var paths = charted || csv is not null
                ? Array.ConvertAll(results, result => StatePaths.Of(result, filter, smoother, notices.Add))
                : [];
            if (csv is not null)
            {
                Array.ForEach(paths, each => each.Write(csv));
            }

            if (page is not null)
            {
                FitReport.Add(page, results, charted ? paths : []);
            }

            progress.Report((index + 1.0) / fits.Length);
        }

        page?.Save(report!);
        return notices;
    }
}
