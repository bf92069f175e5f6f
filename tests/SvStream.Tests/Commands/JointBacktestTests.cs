using SvCalibrator.Backtesting;
using SvCalibrator.Baselines;
using SvStream.Backtesting;

namespace SvStream.Tests.Commands;

public class JointBacktestTests
{
    private static readonly RefitSchedule Schedule = new(400, 250, 250, 25);

    [Fact]
    public void On_five_floating_currencies_msv_t_beats_RiskMetrics_and_constant_correlation_GARCH()
    {
        var file = Needs.MarketData("daily/euro-23-currencies.csv");

        var scores =
            Cli.Run("backtest", file, "--symbols", "USD,JPY,GBP,AUD,CAD", "--model", "msv-t", "--format", "json")
            .Succeeded().Records;

        Assert.Equal(["sv", "ccc-garch", "ccc-garch-t", "ewma", "ewma-fitted"],
            scores.Select(score => score.GetProperty("forecaster").GetString()));
        Assert.All(scores, score => Assert.Equal(2864, score.Number("n")));
        Assert.All(scores[1..4], score => Assert.True(score.Number("logScore") < scores[0].Number("logScore")));
    }

    [Fact]
    public void With_a_memory_of_correlations_it_beats_a_fitted_EWMA_too()
    {
        var file = Needs.MarketData("daily/euro-23-currencies.csv");
        string[] flags = ["--symbols", "USD,JPY,GBP,AUD,CAD", "--model", "msv-t", "--basket-memory", "100"];

        var scores = Cli.Run(["backtest", file, .. flags, "--format", "json"]).Succeeded().Records;

        Assert.All(scores[1..], score => Assert.True(score.Number("logScore") < scores[0].Number("logScore")));
    }

    [Fact]
    public void The_score_of_sv_is_that_which_a_replay_publishes_even_with_missing_bars()
    {
        using var scratch = new Scratch();
        var file = scratch.Write("returns.csv", JointFiles.Wide(MsvSamples.WithHoles(JointFiles.Returns(400))));
        var (covariance, report) = (scratch.PathOf("covariance.jsonl"), scratch.PathOf("report.html"));

        var scores = Cli.Run("backtest", file, "--returns", "--model", "msv-cc", "--format", "json", "--report", report)
            .Succeeded().Records;
        Cli.Run("replay", file, "--returns", "--basket", "all=A,B,C", "--covariance", covariance).Succeeded();

        Assert.Equal(JointFiles.Records(covariance)[275..].Average(record => record.Number("logScore")),
            scores[0].Number("logScore"), 1e-12);
        Assert.All(scores, score => Assert.Equal(scores[0].Number("logScore"), score.Number("logScore"), 0.5));
        Assert.Contains("The lead of msv-cc", File.ReadAllText(report));
    }

    [Fact]
    public void For_one_series_the_baselines_are_the_univariate_ones()
    {
        double[] series = [.. JointFiles.Returns(1000).Select(y => y[0])];
        var rows = Array.ConvertAll(series, value => new[] { value });

        var garch = JointBaselines.ConstantCorrelation(rows, GarchModel.Normal, Schedule);
        var ewma = JointBaselines.Ewma(rows, 0.94, Schedule);

        var (expectedGarch, expectedEwma) =
            (WalkForward.Predict(series, GarchModel.Normal, Schedule),
                WalkForward.Predict(series, GarchParameters.RiskMetrics, Schedule));
        Assert.All(Enumerable.Range(275, 725), t =>
        {
            Assert.Equal(expectedGarch[t].LogScore, garch[t], 1e-4);
            Assert.Equal(expectedEwma[t].LogScore, ewma[t], 1e-4);
        });
    }

    [Theory]
    [InlineData(GarchModel.Normal)]
    [InlineData(GarchModel.StudentT)]
    public void On_returns_of_constant_covariance_the_GARCH_baseline_nearly_scores_the_truth(GarchModel shocks)
    {
        var truth = new SvFilter.Multivariate.MsvModel(
            SvFilter.Multivariate.MsvKind.ConstantCorrelation,
            new([0, 0], [0, 0], [1e-6, 1e-6]) { Correlation = [[1, 0.8], [0.8, 1]] });
        var returns = MsvSamples.Returns(truth, 1200, 43);

        var scores = JointBaselines.ConstantCorrelation(returns, shocks, Schedule);

        var exact = returns[275..].Average(
            y => -Math.Log(Math.Tau * 0.6) - (y[0] * y[0] - 1.6 * y[0] * y[1] + y[1] * y[1]) / 0.72);
        Assert.Equal(exact, scores[275..].Average(), 0.03);
    }

    [Fact]
    public void Too_few_bars_are_refused()
    {
        var outcome = new Cli { Input = JointFiles.Wide(JointFiles.Returns(100)) }.Call(
            "backtest", "-", "--returns", "--model", "msv");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("100 bars are too few", outcome.Error);
    }
}
