using SvStream.Engine.Records;

namespace SvStream.Tests.Engine;

public sealed class EstimateTests
{
    [Theory]
    [InlineData(0.01)]
    [InlineData(100)]
    public void The_unit_of_the_returns_changes_only_mu_and_the_volatilities(double factor)
    {
        var returns = new Truth(1) { Level = 1, Sigma = 0.2 }.Returns(1100);

        var (plain, scaled) = (Rig.Replay(returns), Rig.Replay(returns.Select(y => y * factor)));

        Assert.All(plain.Estimates.Zip(scaled.Estimates), pair =>
        {
            Assert.Equal(1, pair.Second.NextVolatility / pair.First.NextVolatility / factor, 1e-5);
            Assert.Equal(1, pair.Second.Forecasts[2].ValueAtRisk / pair.First.Forecasts[2].ValueAtRisk / factor, 1e-5);
            Assert.Equal(pair.First.Pit, pair.Second.Pit, 1e-5);
        });
        var (first, second) = (plain.Calibrations[^1].Fit!.Model, scaled.Calibrations[^1].Fit!.Model);
        Assert.Equal(first.Mu + 2 * Math.Log(factor), second.Mu, 1e-5);
        Assert.Equal(first.Sigma, second.Sigma, 1e-5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Independent_normal_returns_give_a_flat_volatility(int seed)
    {
        var rig = Rig.Replay(new Truth(seed) { Sigma = 0, Nu = 0 }.Returns(3000));

        Assert.All(rig.Estimates[1500..], estimate =>
        {
            Assert.Equal(SymbolStatus.Ok, estimate.Status);
            Assert.InRange(estimate.NextVolatility, 0.0008, 0.00125);
        });
    }

    [Theory]
    [InlineData(4)]
    [InlineData(0.25)]
    public void Volatility_follows_a_change_of_level_even_after_a_window_without_clustering(double factor)
    {
        var returns = new Truth(1) { Sigma = 0, Nu = 0 }.Returns(1100).Select((y, i) => i < 1050 ? y : factor * y);

        var estimates = Rig.Replay(returns).Estimates;

        Assert.InRange(estimates[^1].Volatility / factor, 0.0007, 0.0014);
    }

    [Fact]
    public void A_large_last_return_shows_in_the_last_next_volatility()
    {
        var rows = new Truth(4).Closes(Truth.Minutes(1000));
        rows[^1] = rows[^1] with { Price = rows[^2].Price * 0.97 };

        var estimates = Rig.Replay(rows).Estimates;

        Assert.Equal(rows[^1].Price, estimates[^1].Close);
        Assert.InRange(estimates[^1].NextVolatility / estimates[^2].NextVolatility, 1.1, 30);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(265)]
    [InlineData(900)]
    public void A_file_cut_short_gives_the_same_estimates_up_to_the_cut(int bars)
    {
        var ticks = new Truth(5).Ticks(1000, 5);

        var cut = Rig.Replay(ticks[..(5 * bars)]).Json<Estimate>();

        Assert.Equal(Rig.Replay(ticks).Json<Estimate>()[..(bars - 1)], cut);
    }

    [Fact]
    public void The_band_holds_the_truth_and_the_value_at_risk_is_hit_as_often_as_they_say()
    {
        var truth = new Truth(6);

        var estimates = Rig.Replay(truth.Returns(20_000), Rig.Returns with { RefitEvery = 1000 }).Estimates[2000..];

        double Share(Func<int, bool> holds) =>
            Enumerable.Range(1, estimates.Count - 1).Average(i => holds(i) ? 1.0 : 0);
        var volatility = truth.Volatilities[2000..];
        Assert.InRange(Share(i => volatility[i] > estimates[i].VolatilityLow
            && volatility[i] < estimates[i].VolatilityHigh), 0.84, 0.95);
        Assert.InRange(Share(i => estimates[i].Return < -estimates[i - 1].Forecasts[0].ValueAtRisk), 0.007, 0.013);
        Assert.InRange(Share(i => estimates[i].Pit < 0.25), 0.235, 0.265);
    }

    [Fact]
    public void A_tick_inside_a_bar_allocates_nothing()
    {
        var ticks = new Truth(7).Ticks(3, 2000).ToArray();
        var rig = new Rig().Feed(ticks[..4500]);

        var before = GC.GetAllocatedBytesForCurrentThread();
        foreach (var tick in ticks.AsSpan(4500))
        {
            rig.Market.Accept(new(Rig.Symbol, tick));
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}
