using SvStream.Engine;
using SvStream.Engine.Records;

namespace SvStream.Tests.Engine.Returns;

public sealed class FlatPriceTests
{
    private static void AssertSane(Rig rig, Truth truth, int from)
    {
        Assert.Contains(rig.Calibrations, calibration => calibration.Accepted);
        Assert.All(rig.Calibrations, calibration => Assert.InRange(calibration.Fit!.Model["sigma"], 0, 1));
        var ratios = rig.Estimates[from..].ConvertAll(e => e.Volatility / truth.Volatilities[(int)e.Seq]);
        Assert.InRange(ratios[0], 0.5, 2);
        Assert.InRange(ratios.Average(), 0.8, 1.25);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_run_of_equal_closes_harms_neither_the_fit_nor_the_estimates_after_it(int seed)
    {
        var truth = new Truth(seed);
        var rows =
            truth.Closes(Truth.Minutes(1000), time => (time - Rig.Start).TotalMinutes is >= 400 and < 430 ? 0 : 1);

        var rig = Rig.Replay(rows, Rig.Rows);

        AssertSane(rig, truth, 480);
        Assert.Equal((SymbolStatus.Flat, SymbolStatus.Ok), (rig.Estimates[425].Status, rig.Estimates[430].Status));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_step_so_coarse_that_a_third_of_the_returns_are_zero_still_gives_a_sane_fit(int seed)
    {
        var truth = new Truth(seed);
        var rows = truth.Closes(Truth.Minutes(1000))
            .ConvertAll(row => row with { Price = Math.Round(row.Price / 0.08) * 0.08 });

        var rig = Rig.Replay(rows, Rig.Rows);

        Assert.InRange(rig.Estimates.Count(estimate => estimate.Return == 0), 270, 420);
        Assert.InRange(rig.Estimates.Count(estimate => estimate.Status == SymbolStatus.Flat), 0, 5);
        AssertSane(rig, truth, 500);
    }

    [Fact]
    public void A_price_that_never_moves_is_flat_with_no_fit_and_no_volatility()
    {
        var rig = Rig.Replay(Truth.Minutes(300).Select(time => new Tick(time, 100)), Rig.Rows);

        Assert.Equal(299, rig.Outputs.Count);
        Assert.All(rig.Estimates, e => Assert.Equal((SymbolStatus.Flat, 0, 0), (e.Status, e.Volatility, e.Annualized)));
    }
}
