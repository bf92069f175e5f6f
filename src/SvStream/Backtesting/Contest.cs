using SvCalibrator.Backtesting;

namespace SvStream.Backtesting;

/// <summary>The predictions of the engine and of each baseline for the same bars of one symbol.</summary>
/// <param name="Symbol">The symbol.</param>
/// <param name="Bars">The bars that are scored.</param>
/// <param name="Forecasters">By name, the engine first, with one prediction for each bar.</param>
internal sealed record Contest(
    string Symbol,
    IReadOnlyList<FilteredBar> Bars,
    OrderedDictionary<string, Prediction[]> Forecasters)
{
    public const string Engine = "sv";

    /// <summary>How often a 99% value at risk should be hit.</summary>
    public const double TailShare = 0.01;

    /// <summary>Walks the baselines through the bars. Gives null if the bars end before all have had a fit.</summary>
    public static Contest? Hold(string symbol, IReadOnlyList<FilteredBar> bars, RefitSchedule schedule, Action onEach)
    {
        var predictions = new Prediction[Baseline.All.Count][];
        Parallel.For(0, predictions.Length, i =>
        {
            predictions[i] = Baseline.All[i].Predict(bars, schedule);
            onEach();
        });

        var shared = Enumerable.Range(0, bars.Count)
            .Where(t => !double.IsNaN(bars[t].Engine.LogScore))
            .Where(t => predictions.All(each => !double.IsNaN(each[t].Variance)))
            .ToArray();
        if (shared.Length == 0)
        {
            return null;
        }

        var scored = Array.ConvertAll(shared, t => bars[t]);
        var forecasters = new OrderedDictionary<string, Prediction[]>
        {
            [Engine] = Array.ConvertAll(scored, bar => bar.Engine),
        };
        foreach (var (baseline, own) in Baseline.All.Zip(predictions))
        {
            forecasters[baseline.Name] = Array.ConvertAll(shared, t => own[t]);
        }

        return new Contest(symbol, scored, forecasters);
    }

    public static bool IsHit(Prediction prediction) => prediction.Pit < TailShare;

    public Score[] Scores() => [.. Forecasters.Keys.Select(ScoreOf)];

    /// <summary>The engine's log score less this forecaster's, bar by bar.</summary>
    public double[] LeadOver(string forecaster) =>
        [.. Forecasters[Engine].Zip(Forecasters[forecaster], (ours, theirs) => ours.LogScore - theirs.LogScore)];

    private Score ScoreOf(string forecaster)
    {
        var predictions = Forecasters[forecaster];
        var hits = Array.ConvertAll(predictions, IsHit);
        return new Score
        {
            Symbol = Symbol,
            Forecaster = forecaster,
            Count = Bars.Count,
            LogScore = MeanLogScore(forecaster),
            Gain = 1000 * (MeanLogScore(forecaster) - MeanLogScore(Baseline.Yardstick.Name)),
            Qlike = Qlikes(forecaster).Average(),
            VarianceRatio = Bars.Zip(predictions, (bar, each) => bar.Return * bar.Return / each.Variance).Average(),
            HitRate = hits.Average(hit => hit ? 1.0 : 0),
            KupiecP = ForecastTests.Kupiec(hits, TailShare),
            ChristoffersenP = ForecastTests.Christoffersen(hits, TailShare),
            DieboldMarianoP = ForecastTests.DieboldMariano(LeadOver(forecaster)),
            DieboldMarianoQlikeP = ForecastTests.DieboldMariano(
                [.. Qlikes(Engine).Zip(Qlikes(forecaster), (ours, theirs) => ours - theirs)]),
        };
    }

    private double MeanLogScore(string forecaster) => Forecasters[forecaster].Average(each => each.LogScore);

    private IEnumerable<double> Qlikes(string forecaster) =>
        Bars.Zip(Forecasters[forecaster], (bar, each) => ForecastTests.Qlike(bar.Return, each.Variance));
}
