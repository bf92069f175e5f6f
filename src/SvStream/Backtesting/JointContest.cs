using SvCalibrator.Backtesting;
using SvCalibrator.Baselines;
using SvStream.Engine.Baskets;
using SvStream.Engine.Fitting;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;

namespace SvStream.Backtesting;

/// <summary>The log scores of some of our models and of each baseline, for the same bars of several symbols.</summary>
/// <param name="Symbols">The symbols.</param>
/// <param name="Times">The bars that are scored.</param>
/// <param name="Forecasters">By name, our models first, with one score for each bar.</param>
internal sealed record JointContest(
    IReadOnlyList<string> Symbols,
    IReadOnlyList<DateTime?> Times,
    OrderedDictionary<string, double[]> Forecasters)
{
    public const string Yardstick = "ccc-garch";

    /// <summary>The one of our models with the highest score.</summary>
    public string Champion =>
        Forecasters.Keys.Where(JointModels.Names.Contains).MaxBy(name => Forecasters[name].Sum())!;

    /// <summary>Walks all forecasters through the bars. Gives null if they end before all have had a fit.</summary>
    /// <param name="baskets">The same symbols and schedule, under each of our models.</param>
    /// <param name="bars">The aligned bars.</param>
    /// <param name="progress">Gets the share of forecasters that are done, on any thread.</param>
    public static JointContest? Hold(
        IReadOnlyList<BasketSettings> baskets, IReadOnlyList<JointBar> bars, Action<double> progress)
    {
        var (window, every) = (baskets[0].Window, baskets[0].RefitEvery);
        var fits = new FitSchedule(window, every);
        var schedule = new RefitSchedule(window, fits.First, every, fits.Lag);
        var returns = bars.Select(bar => bar.Returns).ToList();
        double[] Unscale(double[] scores) => [.. scores.Zip(bars, (score, bar) => score + bar.LogJacobian)];
        (string Name, Func<double[]> Run)[] entrants =
        [
            .. baskets.Select(
                basket => (JointModels.NameOf(basket.Model), (Func<double[]>)(() => Stream(basket, bars)))),
            (Yardstick, () => Unscale(JointBaselines.ConstantCorrelation(returns, GarchModel.Normal, schedule))),
            ("ccc-garch-t", () => Unscale(JointBaselines.ConstantCorrelation(returns, GarchModel.StudentT, schedule))),
            ("ewma", () => Unscale(JointBaselines.Ewma(returns, GarchParameters.RiskMetrics.Beta, schedule))),
            ("ewma-fitted", () => Unscale(JointBaselines.FittedEwma(returns, schedule))),
        ];
        var (scores, done) = (new double[entrants.Length][], 0);
        Parallel.For(0, entrants.Length, i =>
        {
            scores[i] = entrants[i].Run();
            progress((double)Interlocked.Increment(ref done) / entrants.Length);
        });

        var scored = Enumerable.Range(0, bars.Count).Where(t => scores.All(each => !double.IsNaN(each[t]))).ToList();
        return scored.Count == 0 ? null : new(
            baskets[0].Symbols,
            scored.ConvertAll(t => bars[t].Time),
            new(entrants.Zip(scores, (entrant, own) =>
                KeyValuePair.Create(entrant.Name, scored.Select(t => own[t]).ToArray()))));
    }

    /// <summary>The champion's log score less this forecaster's, bar by bar.</summary>
    public double[] LeadOver(string forecaster) =>
        [.. Forecasters[Champion].Zip(Forecasters[forecaster], (ours, theirs) => ours - theirs)];

    public JointScore[] Scores() =>
    [
        .. Forecasters.Select(each => new JointScore(
            Symbols,
            JointModels.Names.Contains(each.Key) ? Contest.Engine : each.Key,
            JointModels.Names.Contains(each.Key) ? each.Key : null,
            Times.Count,
            each.Value.Average(),
            1000 * (each.Value.Average() - Forecasters[Yardstick].Average()),
            ForecastTests.DieboldMariano(LeadOver(each.Key)))),
    ];

    /// <summary>The scores that a basket would have published.</summary>
    private static double[] Stream(BasketSettings basket, IReadOnlyList<JointBar> bars)
    {
        var scores = new List<double>();
        var estimator = new JointEstimator(basket, InlineFits.Instance, output =>
        {
            if (output is Covariance record)
            {
                scores.Add(record.LogScore);
            }
        });
        foreach (var bar in bars)
        {
            estimator.Take(bar);
        }

        return [.. scores];
    }
}
