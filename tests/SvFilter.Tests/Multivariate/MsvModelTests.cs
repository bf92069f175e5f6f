using SvFilter.Multivariate;

namespace SvFilter.Tests.Multivariate;

public class MsvModelTests
{
    public static TheoryData<MsvKind> Kinds => MsvSamples.Kinds;

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Forecasts_from_the_stationary_law_match_a_long_simulation(MsvKind kind)
    {
        var model = MsvSamples.Model(kind);
        var returns = MsvSamples.Returns(model, 150_000, 31);
        double[] weights = [1, -0.4];

        var covariance = model.Forecast(model.Stationary, horizon: 5);
        var risk = model.PortfolioRisk(model.Stationary, weights);

        var losses = returns.Select(y => Math.Abs(y[0] * weights[0] + y[1] * weights[1])).OrderDescending().ToList();
        var tail = losses[..(losses.Count / 50)];
        Assert.Equal(1, 5 * returns.Average(y => y[1] * y[1]) / covariance[1][1], 0.06);
        Assert.Equal(covariance[0][1], 5 * returns.Average(y => y[0] * y[1]),
            0.04 * Math.Sqrt(covariance[0][0] * covariance[1][1]));
        Assert.Equal(1, risk.Volatility / Math.Sqrt(losses.Average(loss => loss * loss)), 0.03);
        Assert.Equal(1, risk.ValueAtRisk / tail[^1], 0.05);
        Assert.Equal(1, risk.ExpectedShortfall / tail.Average(), 0.08);
    }

    [Fact]
    public void A_forecast_sums_the_bars_as_the_belief_returns_to_the_long_run()
    {
        var model = new MsvModel(MsvKind.Independent, new([0, 0], [0.5, 0.5], [0.2, 0.2]));

        var sum = model.Forecast(new([2, 0], [[0, 0], [0, 0]]), horizon: 2);

        Assert.Equal(Math.Exp(1 + 0.04 / 2) + Math.Exp(0.5 + 0.05 / 2), sum[0][0], 1e-12);
    }

    [Fact]
    public void Parameters_that_break_a_rule_are_refused_by_its_name()
    {
        var p = MsvSamples.Model(MsvKind.Full).Parameters;
        (MsvKind Kind, MsvParameters Parameters, string Rule)[] cases =
        [
            (MsvKind.Full, p with { Spillover = [[0, 0.2], [0.2, 0]] }, "stationary"),
            (MsvKind.Full, p with { Correlation = [[1, 1], [1, 1]] }, "positive definite"),
            (MsvKind.Full, p with { Correlation = [[1, 0.5], [0.4, 1]] }, "correlation matrix"),
            (MsvKind.Full, p with { Correlation = [[1]] }, "a row and a column"),
            (MsvKind.Full, p with { Sigma = [0.1, 0] }, "positive"),
            (MsvKind.Full, p with { Mu = [0, double.NaN] }, "finite"),
            (MsvKind.Full, p with { Nu = 5 }, "has no nu"),
            (MsvKind.GrangerCausality, p with { VolatilityCorrelation = null }, "above the diagonal"),
            (MsvKind.DynamicCorrelation, p, "three states"),
        ];

        Assert.All(cases, c => Assert.Contains(
            c.Rule, Assert.Throws<ArgumentException>(() => new MsvModel(c.Kind, c.Parameters)).Message));
    }

    [Fact]
    public void A_model_keeps_its_own_copy_of_the_parameters()
    {
        var parameters = new MsvParameters([0, 0], [0.5, 0.5], [0.2, 0.2]);
        var model = new MsvModel(MsvKind.Independent, parameters);

        parameters.Mu[0] = model.Parameters.Mu[1] = 9;

        Assert.Equal([0, 0], model.Stationary.Mean);
    }
}
