using SvFilter;
using SvStream.Engine;
using SvStream.Engine.Fitting;
using SvStream.Engine.Records;
using SvStream.Streaming;

namespace SvStream.Tests.Engine.Fitting;

public sealed class HotSwapTests
{
    [Fact]
    public void A_fit_is_due_at_250_returns_and_takes_effect_25_later()
    {
        var rig = Rig.Replay(new Truth(1).Returns(800));

        Assert.Equal([275L, 525, 775], rig.Calibrations.Select(calibration => calibration.Seq));
        Assert.Equal([250, 500, 750], rig.Calibrations.Select(calibration => calibration.Fit!.Count));
        Assert.Equal((SymbolStatus.Warming, 0), (rig.Estimates[273].Status, rig.Estimates[273].ParameterVersion));
        Assert.Equal((SymbolStatus.Ok, 1), (rig.Estimates[274].Status, rig.Estimates[274].ParameterVersion));
    }

    [Theory]
    [InlineData(250)]
    [InlineData(7)]
    [InlineData(1)]
    public void After_a_swap_the_state_is_that_of_the_new_parameters_over_the_window(int refitEvery)
    {
        var returns = new Truth(2).Returns(300);

        var rig = Rig.Replay(returns, Rig.Returns with { RefitEvery = refitEvery, Model = ModelParts.Parse("t") });

        var swap = rig.Calibrations.Last(calibration => calibration.Accepted);
        var filter = VolatilityFilter.Create(swap.Fit!.Model);
        var last = returns[..(int)swap.Seq].Select(y => filter.Update(y)).ToList()[^1];
        Assert.Equal(last.NextVolatility, rig.Estimates[(int)swap.Seq - 1].NextVolatility, 1e-12);
    }

    [Fact]
    public void The_numbers_do_not_depend_on_when_a_fit_runs()
    {
        var ticks = new Truth(3).Ticks(1200, 8);
        using var pool = new FitPool();

        var pooled = new Rig(fits: pool).Feed(ticks).Finish();
        var late = new Rig(fits: new LateFits()).Feed(ticks).Finish();

        var expected = Rig.Replay(ticks).Json<Output>();
        Assert.Equal(expected, pooled.Json<Output>());
        Assert.Equal(expected, late.Json<Output>());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void When_the_market_changes_midway_the_parameters_follow(int seed)
    {
        var truth = new Truth(seed) { Phi = 0.98, Sigma = 0.12, Nu = 8 };
        var before = truth.Returns(3000);
        (truth.Level, truth.Phi, truth.Sigma, truth.Rho) = (0.003, 0.93, 0.35, -0.5);
        double[] returns = [.. before, .. truth.Returns(3500)];
        var oracle = VolatilityFilter.Create(Model.Create("t+leverage", 2 * Math.Log(0.003), 0.93, 0.35, 8, -0.5));
        var best = returns.Select(y => oracle.Update(y).NextVolatility).ToList();

        var rig = Rig.Replay(returns);

        Assert.Equal(
            Enumerable.Range(1, 6500).Select(seq => (long)seq), rig.Estimates.Select(estimate => estimate.Seq));
        Assert.Equal(returns, rig.Estimates.Select(estimate => estimate.Return));
        var model = rig.Calibrations.Last(calibration => calibration.Accepted).Fit!.Model;
        Assert.Equal(2 * Math.Log(0.003), model.Mu, 0.4);
        Assert.Equal(0.93, model.Phi, 0.04);
        Assert.Equal(0.35, model.Sigma, 0.1);
        var rms =
            Math.Sqrt(rig.Estimates[^1000..].Average(e => Math.Pow(e.NextVolatility / best[(int)e.Seq - 1] - 1, 2)));
        TestContext.Current.TestOutputHelper!.WriteLine($"RMS {rms:P1}");
        Assert.InRange(rms, 0, 0.1);
    }

    [Fact]
    public void A_warming_symbol_has_a_sensible_estimate()
    {
        var truth = new Truth(4);

        var estimates = Rig.Replay(truth.Returns(250)).Estimates;

        Assert.All(estimates[20..], e => Assert.InRange(e.Volatility / truth.Volatilities[(int)e.Seq - 1], 0.5, 2));
    }

    [Fact]
    public void A_40_sigma_return_stops_nothing_and_a_bad_candidate_leaves_the_old_parameters()
    {
        var truth = new Truth(5) { Sigma = 0.01, Nu = 0 };
        var returns = truth.Returns(1100);
        returns[600] = 0.04;

        var rig = Rig.Replay(returns, Rig.Returns with { Model = ModelParts.Parse("normal") });

        Assert.Equal(1100, rig.Estimates.Count);
        Assert.InRange(rig.Estimates[^1].Volatility, 0.0005, 0.002);
        Assert.All(rig.Calibrations.Where(c => !c.Accepted), refused =>
        {
            Assert.NotEmpty(refused.Reason);
            Assert.Equal(rig.Estimates[(int)refused.Seq - 2].ParameterVersion, refused.ParameterVersion);
        });
    }

    [Fact]
    public void A_candidate_outside_sane_bounds_is_refused_with_its_reason()
    {
        var truth = new Truth(6) { Nu = 0 };
        var calm = truth.Returns(300);
        (truth.Phi, truth.Sigma) = (0, 3);
        var settings = Rig.Returns with { Model = ModelParts.Parse("normal"), Window = 250 };

        var rig = Rig.Replay([.. calm, .. truth.Returns(250)], settings);

        Assert.Equal([true, false], rig.Calibrations.Select(calibration => calibration.Accepted));
        Assert.StartsWith("sigma is", rig.Calibrations[1].Reason);
        Assert.Equal(1, rig.Estimates[^1].ParameterVersion);
    }

    [Fact]
    public void Given_parameters_are_used_as_they_are()
    {
        var model = Model.Create("t", -13, 0.95, 0.2, 7);
        var (returns, filter) = (new Truth(7).Returns(600), VolatilityFilter.Create(model));

        var rig = Rig.Replay(returns, Rig.Returns with { Parameters = model });

        Assert.Empty(rig.Calibrations);
        Assert.Equal(
            returns.Select(y => filter.Update(y)).Select(step => (step.NextVolatility, step.LogScore, SymbolStatus.Ok)),
            rig.Estimates.Select(estimate => (estimate.NextVolatility, estimate.LogScore, estimate.Status)));
    }

    /// <summary>Finishes each fit long after the stream has reached the bar at which it is needed.</summary>
    private sealed class LateFits : IFitRunner
    {
        public async Task<T> Start<T>(Func<T> fit)
        {
            await Task.Delay(50);
            return fit();
        }
    }
}
