using SvCalibrator;
using SvCalibrator.Multivariate;
using SvFilter;
using SvFilter.Multivariate;
using SvStream.Engine.Baskets;
using SvStream.Engine.Settings;
using SvStream.Formats;
using SvStream.Settings;

namespace SvStream.Commands;

/// <summary>What <c>fit</c> and <c>backtest</c> read for a model of several symbols.</summary>
/// <param name="Kinds">The models that were asked for.</param>
/// <param name="Symbols">In the order of <c>--symbols</c>, or else of the file.</param>
/// <param name="Bars">The bars in which any of them was observed.</param>
internal sealed record JointSample(
    IReadOnlyList<MsvKind> Kinds, IReadOnlyList<string> Symbols, IReadOnlyList<JointBar> Bars)
{
    public IReadOnlyList<double[]> Returns => [.. Bars.Select(bar => bar.Returns)];

    /// <summary>Whether the run is about several symbols at once.</summary>
    public static bool IsAskedFor(Invocation run) => run.Get(ModelOptions.Models).Any(ModelOptions.IsJoint);

    /// <exception cref="UsageException">The flags do not suit a joint model, or the file cannot be fitted.</exception>
    public static JointSample Read(Invocation run)
    {
        var kinds = KindsOf(run);
        using var file = InputFile.Open(run);
        var limit = LimitOptions.Read(run.Settings).Basket;
        var settingsFor = InputFile.SeriesSettingsFor(run, file);
        var rejects = new RejectCount();
        var series = new JointSeries(settingsFor, RowsOf(run, file), limit, rejects.Count);
        using (var progress = new ProgressBar(run.Terminal, "Reading"))
        {
            while (file.TryRead(out var input))
            {
                series.Accept(input);
                progress.Report(file.Progress ?? double.NaN);
            }
        }

        InputFile.Conclude(run, file);
        rejects.Tell(run.Terminal, file);
        var symbols = run.Get(InputOptions.Symbols) is { Count: > 0 } asked ? asked : series.Symbols;
        CheckSymbols(symbols, series.Symbols, limit, settingsFor);
        var sample = new JointSample(kinds, symbols, series.Align(symbols));
        foreach (var kind in kinds)
        {
            if (MsvCalibrator.FindFault(kind, sample.Returns, symbols) is { } fault)
            {
                throw new UsageException($"{JointModels.NameOf(kind)} cannot be fitted: {fault}");
            }
        }

        var missing = sample.Bars.Sum(bar => symbols.Count - bar.Observed);
        run.Terminal.Tell($"{symbols.Count} symbols over {sample.Bars.Count} bars, with {missing} returns missing");
        return sample;
    }

    /// <summary>What aligns the file's symbols if it is wide and has no times; otherwise null.</summary>
    public static RowNumbers? RowsOf(Invocation run, TickFile file) =>
        file.IsWide && !file.HasTimes ? new RowNumbers(run.Get(EngineOptions.Returns)) : null;

    private static MsvKind[] KindsOf(Invocation run)
    {
        var models = run.Get(ModelOptions.Models).Distinct().ToList();
        if (models.Find(model => !ModelOptions.IsJoint(model)) is { } single)
        {
            throw new UsageException($"--model cannot mix {single}, a model of one symbol, with models of several");
        }

        return run.Get(ModelOptions.Method) != FitMethod.Laplace || run.Get(ModelOptions.Filter) != FilterKind.Laplace
            ? throw new UsageException("a model of several symbols has only --method laplace and --filter laplace")
            : [.. models.Select(JointModels.Parse)];
    }

    private static void CheckSymbols(
        IReadOnlyList<string> symbols, IReadOnlyList<string> found, int limit, Func<string, SymbolSettings> settingsFor)
    {
        var objection = symbols.Count > limit
                ? $"there are more symbols than the limit of {limit} (limits.basket); choose some with --symbols"
            : symbols.CountBy(symbol => symbol).FirstOrDefault(pair => pair.Value > 1).Key is { } twice
                ? $"--symbols names {twice} twice"
            : symbols.Except(found).FirstOrDefault() is { } absent
                ? $"the file has no usable row of {absent}"
            : symbols.FirstOrDefault(symbol => settingsFor(symbol).Bar != settingsFor(symbols[0]).Bar) is { } odd
                ? $"{odd} has another bar than {symbols[0]}, so they cannot be aligned"
            : null;
        if (objection is not null)
        {
            throw new UsageException(objection);
        }
    }
}
