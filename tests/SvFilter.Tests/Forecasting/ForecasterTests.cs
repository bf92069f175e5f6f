using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using SvFilter.Numerics;

namespace SvFilter.Tests.Forecasting;

public class ForecasterTests(ITestOutputHelper output)
{
    private static readonly int[] Horizons = [1, 5, 30];

    [Theory]
    [InlineData("normal", 0.0, 0.974, 0.17)]
    [InlineData("t", -1.0, 0.98, 0.12, 8.0)]
    [InlineData("leverage", 0.5, 0.973, 0.229, -0.78)]
    [InlineData("t+leverage", -1.5, 0.977, 0.216, 12.9, -0.84)]
    public void Forecasts_agree_with_a_million_simulated_paths(string parts, params double[] values)
    {
        var model = Model.Create(parts, values);

        Compare(model, 1_000_000, [], 0.01, model.Parts.HasLeverage ? 0.1 : 0.05);
    }

    // Below nu = 4 a sample's variance has no variance of its own, so it checks the forecast's only loosely.
    [Theory]
    [InlineData("t", 0.0, 0.98, 0.15, 3.0)]
    [InlineData("t+leverage", 1.0, 0.95, 0.4, 3.0, -0.9)]
    [InlineData("leverage", 0.0, 0.99, 0.35, -0.95)]
    [InlineData("skew-t+leverage", 0.0, 0.97, 0.2, 6.0, -0.3, -0.5)]
    public void The_tails_hold_for_extreme_models_across_a_market_break(string parts, params double[] values)
    {
        var model = Model.Create(parts, values);

        Compare(model, 200_000, [0.5, 1, 2, 40], 0.05, model.Parts.HasLeverage ? 0.1 : 0.05);
    }

    [Fact]
    public void A_mean_shifts_and_widens_the_sum() =>
        Compare(Model.Create("in-mean", 0, 0.97, 0.2, 0.05, 0.15, -0.1), 200_000, [], 0.01, 0.05);

    [Fact]
    public void With_a_known_variance_the_risk_is_the_normal_laws()
    {
        var forecast = VolatilityFilter.Create(Model.Create("normal", Math.Log(4), 0.5, 1e-6)).Forecast(10_000);

        var quantile = Normal.InvCDF(0, 1, 0.99);
        Near.Share(200, forecast.Volatility, 1e-9);
        Near.Share(200 * quantile, forecast.ValueAtRisk, 1e-4);
        Near.Share(200 * Normal.PDF(0, 1, quantile) / 0.01, forecast.ExpectedShortfall, 1e-4);
    }

    [Theory]
    [InlineData(FilterKind.Laplace)]
    [InlineData(FilterKind.Grid)]
    public void One_bar_ahead_agrees_with_the_filters_own_variance_and_pit(FilterKind kind)
    {
        var filter = VolatilityFilter.Create(SampleModels.Of("skew-t+leverage"), kind);
        var step = filter.Update(-2);
        var forecasts = new Forecast[3];

        filter.Forecast([30, 1, 30], forecasts, []);

        Assert.Equal([filter.Forecast(30), filter.Forecast(1), filter.Forecast(30)], forecasts);
        Near.Share(step.NextVolatility, forecasts[1].Volatility, 1e-12);
        Near.Share(0.01, filter.Update(-forecasts[1].ValueAtRisk).Pit, 0.02);
    }

    private void Compare(Model model, int paths, double[] multipliers, double ofVolatility, double ofTails)
    {
        var (filter, start, forecasts) = (VolatilityFilter.Create(model), new Belief(0, 0.2), new Forecast[3]);
        filter.Reset(start);
        filter.Forecast(Horizons, forecasts, multipliers);

        var (simulator, random) = (new Simulator(model, 1), new RandomSource(2));
        var sums = Array.ConvertAll(Horizons, _ => new double[paths]);
        for (var path = 0; path < paths; path++)
        {
            // A mean remembers the last return, which must start at 0.
            simulator = model.Parts.HasMean ? new Simulator(model, path) : simulator;
            simulator.LogVariance = start.Mean + Math.Sqrt(start.Variance) * random.Normal();
            var sum = 0.0;
            for (int bar = 0, due = 0; due < Horizons.Length; bar++)
            {
                var scale = bar < multipliers.Length ? Math.Sqrt(multipliers[bar]) : 1;
                sums[due][path] = sum += scale * simulator.Next().Return;
                due += bar + 1 == Horizons[due] ? 1 : 0;
            }
        }

        foreach (var (forecast, sample) in forecasts.Zip(sums))
        {
            Array.Sort(sample);
            var truth = new Forecast(
                forecast.Horizon, sample.StandardDeviation(), -sample[paths / 100], -sample[..(paths / 100)].Mean());
            output.WriteLine($"{model} at {truth.Horizon}: {forecast.Volatility / truth.Volatility - 1:P2} " +
                $"{forecast.ValueAtRisk / truth.ValueAtRisk - 1:P2} " +
                $"{forecast.ExpectedShortfall / truth.ExpectedShortfall - 1:P2}");
            Near.Share(truth.Volatility, forecast.Volatility, ofVolatility);
            Near.Share(truth.ValueAtRisk, forecast.ValueAtRisk, ofTails);
            Near.Share(truth.ExpectedShortfall, forecast.ExpectedShortfall, ofTails);
        }
    }
}
