using SvStream.Backtesting;

namespace SvStream.Reports;

/// <summary>What a person reads of one symbol's backtest.</summary>
internal static class BacktestReport
{
    public static ResultTable Table(IReadOnlyList<Score> scores)
    {
        var table = new ResultTable(
            $"{scores[0].Symbol}: {Figure.Count(scores[0].Count)} returns out of sample",
            "forecaster", "log score", "gain", "DM p", "QLIKE", "DM p",
            "y²/var", "VaR hits", "Kupiec p", "Christoffersen p")
        {
            Stressed = scores.Index().MaxBy(score => score.Item.LogScore).Index,
            Notes =
            {
                "A higher log score and a lower QLIKE are better. Gain is the log score over gjr-t's, in thousandths.",
                "DM p tests the difference from sv. The mean of y²/var should be 1, and 99% VaR hit on 1% of bars.",
            },
        };
        foreach (var score in scores)
        {
            table.Add(
                score.Forecaster,
                Figure.Fixed(score.LogScore, 4),
                Figure.Signed(score.Gain, 1),
                Figure.PValue(score.DieboldMarianoP),
                Figure.Fixed(score.Qlike, 4),
                Figure.PValue(score.DieboldMarianoQlikeP),
                Figure.Fixed(score.VarianceRatio, 3),
                Figure.Percent(score.HitRate),
                Figure.PValue(score.KupiecP),
                Figure.PValue(score.ChristoffersenP));
        }

        return table;
    }

    public static void AddScores(Page page, IReadOnlyList<Score> scores)
    {
        var engine = scores[0];
        page.Section(engine.Symbol);
        page.Cards(
            ("Gain over GJR-GARCH-t", $"{Figure.Signed(engine.Gain, 1)} ‰"),
            ("Rank by log score", $"{1 + scores.Count(score => score.LogScore > engine.LogScore)} of {scores.Count}"),
            ("Hits of the 99% value at risk", Figure.Percent(engine.HitRate)),
            ("Squared return over variance", Figure.Fixed(engine.VarianceRatio, 3)));
        page.Table(Table(scores));
    }

    public static void AddCharts(Page page, Contest contest)
    {
        var times = contest.Bars.Select(bar => bar.Time).ToArray();
        page.Chart(Lead(contest) with { Times = times });
        page.Chart(Returns(contest) with { Times = times });
        page.Chart(ExcessHits(contest) with { Times = times });
        page.Chart(Histogram(contest));
    }

    private static Chart Lead(Contest contest)
    {
        // Without a profile two baselines are the same, and one line would hide the other.
        var lines = contest.Forecasters.Keys.Index().Skip(1)
            .Select(each => new Trace(each.Item, Running(contest.LeadOver(each.Item)), each.Index))
            .DistinctBy(line => line.Values[^1]);
        return new Chart("The lead of sv in summed log score", [.. lines])
        {
            Rules = [0],
            Note = "A line rises while sv forecasts better than that baseline. A step is one return that surprised it.",
        };
    }

    private static Chart Returns(Contest contest)
    {
        var reach = contest.Bars.Select(bar => 2 * Math.Sqrt(bar.Engine.Variance)).ToArray();
        var hits = contest.Bars.Select(bar => Contest.IsHit(bar.Engine) ? bar.Return : double.NaN);
        return new Chart(
            "Returns and the volatility predicted for them",
            new Trace("return", [.. contest.Bars.Select(bar => bar.Return)], Trace.Grey),
            new Trace("twice the volatility of sv", reach, 0, TraceShape.Band) { Low = [.. reach.Select(x => -x)] },
            new Trace("loss beyond the 99% value at risk", [.. hits], 1, TraceShape.Dots));
    }

    private static Chart ExcessHits(Contest contest)
    {
        var lines = contest.Forecasters.Index()
            .Where(each => each.Item.Key is Contest.Engine or "gjr-t" or "ewma")
            .Select(each => new Trace(
                each.Item.Key,
                Running(each.Item.Value.Select(prediction => (Contest.IsHit(prediction) ? 1 : 0) - Contest.TailShare)),
                each.Index));
        return new Chart("Hits of the value at risk, less those expected", [.. lines])
        {
            Half = true,
            Rules = [0],
            Note = "A forecaster that is right about the tail stays near zero.",
        };
    }

    private static Chart Histogram(Contest contest)
    {
        const int Bins = 20;
        var heights = new double[Bins];
        foreach (var bar in contest.Bars)
        {
            heights[Math.Clamp((int)(bar.Engine.Pit * Bins), 0, Bins - 1)] += (double)Bins / contest.Bars.Count;
        }

        var middles = Enumerable.Range(0, Bins).Select(bin => (bin + 0.5) / Bins).ToArray();
        return new Chart(
            "Where returns fell in the predicted distribution",
            new Trace("sv", heights, 0, TraceShape.Bars) { Positions = middles })
        {
            Half = true,
            Rules = [1],
            Note = "It is flat if the distribution is right. Returns of exactly zero pile up in the middle.",
        };
    }

    public static double[] Running(IEnumerable<double> values)
    {
        var sum = 0.0;
        return [.. values.Select(value => sum += value)];
    }
}
