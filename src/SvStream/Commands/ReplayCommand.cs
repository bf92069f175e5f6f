using SvStream.Engine;
using SvStream.Engine.Baskets;
using SvStream.Formats;
using SvStream.Formats.Writing;
using SvStream.Settings;
using SvStream.Streaming;

namespace SvStream.Commands;

internal sealed class ReplayCommand : ICommand
{
    public string Name => "replay";

    public string Summary => "Run the engine over a file, and print its estimates.";

    public bool TakesFile => true;

    public IEnumerable<Setting> Flags =>
        [.. ReplayOutputs.Flags, .. InputOptions.All, .. EngineOptions.All, .. AlertOptions.All, .. BasketOptions.All];

    public IEnumerable<string> Examples =>
    [
        "svstream replay prices.csv --format csv > volatility.csv",
        "svstream replay trades.csv.gz --bar 10s --alerts alerts.jsonl --rejects rejects.jsonl",
        "svstream replay feed.jsonl --map symbol=data.s,time=data.T,price=data.p --where data.e=aggTrade",
        "svstream replay prices.csv --basket majors=EUR,GBP,JPY --covariance covariance.jsonl",
    ];

    public Task RunAsync(Invocation run)
    {
        using var file = InputFile.OpenSilently(run);
        var settingsFor = InputFile.SettingsFor(run, file);
        var baskets = BasketOptions.Read(run.Settings, settingsFor);
        if (baskets.Count == 0 && run.Settings.IsGiven(ReplayOutputs.Covariances))
        {
            throw new UsageException("--covariance needs a --basket, such as --basket name=A,B,C");
        }

        using var outputs = new ReplayOutputs(run);
        InputFile.Introduce(run, file);
        using var writer = new BackgroundWriter(outputs.Write, outputs.Flush);
        var source = new ReadAhead(file, writer.Send);

        var summary = new ReplaySummary();
        BasketSet? joint = null;
        using (var fits = new FitPool())
        using (var progress = run.Terminal.OutputIsScreen ? null : new ProgressBar(run.Terminal, "Replaying"))
        {
            var quota = new SymbolQuota(LimitOptions.Read(run.Settings));
            var records = source.Through(
                emit => new Market(settingsFor, quota, fits, emit),
                emit => joint = new BasketSet(baskets, JointSample.RowsOf(run, file), fits, emit));
            records.Subscribe(record =>
            {
                writer.Write(record);
                summary.Count(record);
                progress?.Report(source.Progress ?? double.NaN);
            });
        }

        writer.Finish();
        InputFile.Conclude(run, file);
        summary.Tell(run.Terminal, file);
        if (baskets.Count > 0 && !run.Settings.IsGiven(ReplayOutputs.Covariances))
        {
            run.Terminal.Tell("the baskets' records were not kept; --covariance names a file for them");
        }

        foreach (var symbol in joint!.Unheard)
        {
            run.Terminal.Tell($"{symbol} is in a basket, but has no bars in {file.Name}");
        }

        return Task.CompletedTask;
    }
}
