using SvStream.Engine;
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
        [.. ReplayOutputs.Flags, .. InputOptions.All, .. EngineOptions.All, .. AlertOptions.All];

    public IEnumerable<string> Examples =>
    [
        "svstream replay prices.csv --format csv > volatility.csv",
        "svstream replay trades.csv.gz --bar 10s --alerts alerts.jsonl --rejects rejects.jsonl",
        "svstream replay feed.jsonl --map symbol=data.s,time=data.T,price=data.p --where data.e=aggTrade",
    ];

    public Task RunAsync(Invocation run)
    {
        using var file = InputFile.OpenSilently(run);
        var settingsFor = InputFile.SettingsFor(run, file);
        using var outputs = new ReplayOutputs(run);
        InputFile.Introduce(run, file);
        using var writer = new BackgroundWriter(outputs.Write, outputs.Flush);
        var source = new ReadAhead(file, writer.Send);

        var summary = new ReplaySummary();
        using (var fits = new FitPool())
        using (var progress = run.Terminal.OutputIsScreen ? null : new ProgressBar(run.Terminal, "Replaying"))
        {
            var quota = new SymbolQuota(LimitOptions.Read(run.Settings));
            source.Through(emit => new Market(settingsFor, quota, fits, emit)).Subscribe(record =>
            {
                writer.Write(record);
                summary.Count(record);
                progress?.Report(source.Progress ?? double.NaN);
            });
        }

        writer.Finish();
        InputFile.Conclude(run, file);
        summary.Tell(run.Terminal, file);
        return Task.CompletedTask;
    }
}
