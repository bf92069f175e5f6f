using SvStream.Backtesting;

namespace SvStream.Reports;

/// <summary>What a person reads of a backtest of several symbols.</summary>
internal static class JointBacktestReport
{
    public static ResultTable Table(JointContest contest)
    {
        var scores = contest.Scores();
        var title = $"{string.Join(", ", contest.Symbols)}: {Figure.Count(contest.Times.Count)} bars out of sample";
        var table = new ResultTable(title, "forecaster", "joint log score", "gain", "DM p")
        {
            Stressed = scores.Index().MaxBy(score => score.Item.LogScore).Index,
            Notes =
            {
                $"A higher log score is better. Gain is the log score over {JointContest.Yardstick}'s, in thousandths.",
                $"DM p tests the difference from {contest.Champion}.",
            },
        };
        table.Rows.AddRange(scores.Select(score => new[]
        {
            score.Model ?? score.Forecaster,
            Figure.Fixed(score.LogScore, 4),
            Figure.Signed(score.Gain, 1),
            Figure.PValue(score.DieboldMarianoP),
        }));
        return table;
    }

    public static void Add(Page page, JointContest contest)
    {
        var lines = contest.Forecasters.Keys.Where(name => name != contest.Champion)
            .Select((name, i) => new Trace(name, BacktestReport.Running(contest.LeadOver(name)), i));
        page.Table(Table(contest));
        page.Chart(new Chart($"The lead of {contest.Champion} in summed log score", [.. lines])
        {
            Times = contest.Times,
            Rules = [0],
            Note = $"A line rises while {contest.Champion} forecasts better than that rival.",
        });
    }
}
