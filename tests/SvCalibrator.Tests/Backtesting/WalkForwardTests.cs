using SvCalibrator.Backtesting;
using SvCalibrator.Baselines;
using SvCalibrator.Tests.Baselines;

namespace SvCalibrator.Tests.Backtesting;

public sealed class WalkForwardTests
{
    private const GarchModel GjrT = GarchModel.Gjr | GarchModel.StudentT;
    private static readonly RefitSchedule Schedule = new(Window: 400, First: 250, Every: 250, Lag: 25);
    private static readonly double[] Returns = GarchTests.Simulate(new(0.05, 0.1, 0.85) { Nu = 6 }, 1200, seed: 2);

    [Fact]
    public void No_prediction_sees_its_own_return_or_a_later_one()
    {
        var whole = WalkForward.Predict(Returns, GjrT, Schedule);

        var altered = WalkForward.Predict([.. Returns[..775], 40], GjrT, Schedule);

        Assert.Equal(whole[..775], altered[..775]);
        Assert.Equal(whole[775].Variance, altered[775].Variance);
    }

    [Fact]
    public void A_fit_sees_its_window_and_takes_effect_after_the_lag()
    {
        var predictions = WalkForward.Predict(Returns, GjrT, Schedule);

        var filter = new GarchFilter(Garch.Fit(Returns.AsSpan(350..750), GjrT).Parameters, 1);
        Array.ForEach(Returns[350..775], filter.Update);
        Assert.Equal(275, Array.FindIndex(predictions, prediction => prediction != Prediction.None));
        Assert.Equal(filter.Variance, predictions[775].Variance, 1e-3);
    }

    [Fact]
    public void RiskMetrics_is_the_textbook_average()
    {
        var predictions = WalkForward.Predict(Returns, GarchParameters.RiskMetrics, Schedule);

        var average = Enumerable.Range(0, 1000)
            .Sum(age => 0.06 * Math.Pow(0.94, age) * Math.Pow(Returns[999 - age], 2));
        Assert.Equal(average, predictions[1000].Variance, 1e-9);
    }

    [Fact]
    public void A_variance_in_the_mean_calms_down_after_a_crash()
    {
        var parameters = new GarchParameters(0.05, 0.1, 0.85) { D = 0.1, Nu = 6 };
        var calm = GarchTests.Simulate(parameters, 520, seed: 2);

        var predictions = WalkForward.Predict([.. calm[..300], -60, .. calm[301..]], parameters, Schedule);

        Assert.True(predictions[301].Variance > 300);
        Assert.Equal(WalkForward.Predict(calm, parameters, Schedule)[^1].Variance, predictions[^1].Variance, 1e-3);
    }

    [Theory]
    [InlineData(GarchModel.Normal)]
    [InlineData(GarchModel.Integrated)]
    [InlineData(GjrT)]
    [InlineData(GarchModel.InMean | GarchModel.StudentT)]
    public void A_flat_run_longer_than_the_window_leaves_the_scores_finite(GarchModel model)
    {
        var predictions = WalkForward.Predict([.. Returns[..500], .. new double[800], .. Returns], model, Schedule);

        Assert.All(predictions[275..], each =>
            Assert.True(double.IsFinite(each.LogScore + each.Pit + Math.Log(each.Variance))));
    }
}
