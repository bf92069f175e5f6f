using SvCalibrator.Backtesting;
using SvCalibrator.Baselines;

namespace SvStream.Backtesting;

/// <summary>A forecaster that the engine is measured against.</summary>
/// <param name="Name">Its name in the scores.</param>
/// <param name="Model">What to fit; null for the fixed weights of RiskMetrics.</param>
/// <param name="UsesProfile">Whether it borrows the engine's time-of-day profile.</param>
internal sealed record Baseline(string Name, GarchModel? Model, bool UsesProfile = false)
{
    /// <summary>The one over which gains are counted.</summary>
    public static Baseline Yardstick { get; } = new("gjr-t", GarchModel.Gjr | GarchModel.StudentT);

    public static IReadOnlyList<Baseline> All { get; } =
    [
        new("garch", GarchModel.Normal),
        Yardstick,
        Yardstick with { Name = "gjr-t-profile", UsesProfile = true },
        new("garch-m-t", GarchModel.InMean | GarchModel.StudentT),
        new("ewma", null),
        new("ewma-fitted", GarchModel.Integrated),
    ];

    /// <summary>
    /// Like the engine, it models each return as that of one average bar, and scales its prediction back.
    /// </summary>
    public Prediction[] Predict(IReadOnlyList<FilteredBar> bars, RefitSchedule schedule)
    {
        var scales = bars.Select(bar => UsesProfile ? bar.Scale : bar.Bars).ToArray();
        var returns = bars.Select((bar, t) => bar.Return / Math.Sqrt(scales[t])).ToArray();
        var predictions = Model is { } model
            ? WalkForward.Predict(returns, model, schedule)
            : WalkForward.Predict(returns, GarchParameters.RiskMetrics, schedule);
        return [.. predictions.Zip(scales, (prediction, scale) => prediction with
        {
            Variance = prediction.Variance * scale,
            LogScore = prediction.LogScore - Math.Log(scale) / 2,
        })];
    }
}
