using SvCalibrator.Baselines;

namespace SvCalibrator.Backtesting;

/// <summary>Out-of-sample predictions of the baselines, one for each return.</summary>
/// <remarks>A variance in the mean counts only up to the highest variance in the window of the last fit.</remarks>
public static class WalkForward
{
    /// <summary>Predicts with a GARCH that is fitted by maximum likelihood on a moving window.</summary>
    public static Prediction[] Predict(ReadOnlySpan<double> returns, GarchModel model, RefitSchedule schedule) =>
        Predict(returns, schedule, (window, last) => Garch.Fit(window, model, last).Parameters);

    /// <summary>Predicts with fixed parameters, such as <see cref="GarchParameters.RiskMetrics"/>.</summary>
    public static Prediction[] Predict(
        ReadOnlySpan<double> returns, GarchParameters parameters, RefitSchedule schedule) =>
        Predict(returns, schedule, (_, _) => parameters);

    private static Prediction[] Predict(
        ReadOnlySpan<double> returns,
        RefitSchedule schedule,
        Func<ReadOnlySpan<double>, GarchParameters?, GarchParameters> fit)
    {
        if (schedule is not { Window: > 0, First: > 0, Every: > 0, Lag: >= 0 })
        {
            throw new ArgumentException("Only the lag may be zero, and nothing negative.", nameof(schedule));
        }

        var predictions = new Prediction[returns.Length];
        GarchParameters? parameters = null;
        GarchFilter? filter = null;
        for (var t = 0; t < returns.Length; t++)
        {
            var due = t - schedule.Lag;
            if (due >= schedule.First && (due - schedule.First) % schedule.Every == 0)
            {
                // A window in which nothing moved has no fit, and the last one stays in force.
                var start = Math.Max(0, due - schedule.Window);
                if (Garch.MeanSquare(returns[start..due]) is > 0 and var meanSquare)
                {
                    parameters = fit(returns[start..due], parameters);
                    filter = new GarchFilter(parameters, meanSquare);
                    Feed(filter, returns[start..due]);
                    filter.StopExtrapolating();
                    Feed(filter, returns[due..t]);
                }
            }

            predictions[t] = filter is null
                ? Prediction.None
                : new(
                    filter.Variance + filter.Mean * filter.Mean, filter.LogDensity(returns[t]), filter.Cdf(returns[t]));
            filter?.Update(returns[t]);
        }

        return predictions;
    }

    private static void Feed(GarchFilter filter, ReadOnlySpan<double> returns)
    {
        foreach (var value in returns)
        {
            filter.Update(value);
        }
    }
}
