using MathNet.Numerics.Statistics;

namespace SvFilter.Tests;

public class SimulatorTests
{
    [Fact]
    public void The_log_variance_follows_its_autoregression_and_leans_on_the_return()
    {
        var model = SampleModels.Of("leverage");
        var simulator = new Simulator(model, 1);
        var bars = Enumerable.Range(0, 200_000).Select(_ => simulator.Next()).ToArray();

        var shocks = bars.SkipLast(1).Select(bar => bar.Return * Math.Exp(-bar.LogVariance / 2)).ToArray();
        var steps =
            bars.Zip(bars.Skip(1), (now, next) => next.LogVariance + 0.5 - 0.96 * (now.LogVariance + 0.5)).ToArray();
        Assert.Equal(-0.5, bars.Average(bar => bar.LogVariance), 0.05);
        Assert.Equal(0.22, steps.StandardDeviation(), 0.002);
        Assert.Equal(1, shocks.Variance(), 0.01);
        Assert.Equal(-0.5, Correlation.Pearson(shocks, steps), 0.01);
    }

    [Fact]
    public void Ranges_volumes_and_ticks_leave_a_seeds_returns_alone()
    {
        var (plain, rich) =
            (new Simulator(SampleModels.Of("t"), 9), new Simulator(SampleModels.Of("t+range+volume"), 9));

        for (var t = 0; t < 100; t++)
        {
            var bar = rich.Next();
            rich.Ticks(bar, new double[5]);
            Assert.Equal(plain.Next().Return, bar.Return);
        }
    }

    [Fact]
    public void A_change_of_model_and_a_shock_take_effect_at_the_next_bar()
    {
        var simulator = new Simulator(SampleModels.Of("normal"), 1)
        {
            Model = Model.Create("normal", 4, 0.5, 1e-9),
            LogVariance = 8,
        };

        Assert.Equal(8, simulator.Next().LogVariance);
        Assert.Equal(6, simulator.Next().LogVariance, 1e-6);
    }

    [Fact]
    public void Ticks_end_at_the_return_and_their_range_measures_the_bars_variance()
    {
        var simulator = new Simulator(SampleModels.Of("t"), 2);
        var (path, sum) = (new double[400], 0.0);
        for (var i = 0; i < 4000; i++)
        {
            var bar = simulator.Next();
            simulator.Ticks(bar, path);
            var (y, high, low) = (bar.Return, Math.Max(path.Max(), 0), Math.Min(path.Min(), 0));
            Assert.Equal(y, path[^1]);
            sum += (high * (high - y) + low * (low - y)) / bar.PathVariance;
        }

        // Rogers and Satchell's statistic is unbiased for a continuous path; 400 ticks miss about 9% of it.
        Assert.Equal(0.91, sum / 4000, 0.03);
    }
}
