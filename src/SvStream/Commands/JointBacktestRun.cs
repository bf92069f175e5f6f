using SvStream.Backtesting;
using SvStream.Engine.Settings;
using SvStream.Reports;
using SvStream.Settings;

namespace SvStream.Commands;

/// <summary><c>backtest</c> with models of several symbols.</summary>
internal static class JointBacktestRun
{
    public static void Run(Invocation run)
    {
        if (run.Get(ModelOptions.Parameters) is not null)
        {
            throw new UsageException("a backtest of several symbols fits its own parameters; leave out --parameters");
        }

        var sample = JointSample.Read(run);
        using var report = run.CreateFile(ResultFlags.Report);
        var basket = new BasketSettings("", sample.Symbols)
        {
            Memory = run.Get(BasketOptions.Memory),
            Window = run.Get(EngineOptions.Window),
            RefitEvery = run.Get(EngineOptions.RefitEvery),
        };
        JointContest? contest;
        using (var progress = new ProgressBar(run.Terminal, "Scoring"))
        {
            contest = JointContest.Hold(
                [.. sample.Kinds.Select(kind => basket with { Model = kind })], sample.Bars, progress.Report);
        }

        if (contest is null)
        {
            throw new UsageException(
                $"{sample.Bars.Count} bars are too few: none is left to score after the first fit");
        }

        if (report is not null)
        {
            var page = new Page($"Joint backtest of {ResultFlags.InputName(run)}", string.Join(", ", sample.Symbols));
            JointBacktestReport.Add(page, contest);
            page.Save(report);
        }

        ResultFlags.Print(run, contest.Scores(), [JointBacktestReport.Table(contest)]);
    }
}
