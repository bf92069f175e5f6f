using SvFilter;
using SvStream.Engine;

namespace SvStream.Tests.Engine.Fitting;

public sealed class ModelChoiceTests
{
    private static List<ModelParts> Chosen(Rig rig) =>
        [.. rig.Calibrations.Where(c => c.Accepted && c.Seq > 2000).Select(c => c.Fit!.Model.Parts)];

    [Theory]
    [InlineData(-0.7, "t+leverage")]
    [InlineData(0, "t")]
    public void Leverage_is_chosen_where_there_is_some_and_the_choice_does_not_flap(double rho, string parts)
    {
        var rig = Rig.Replay(new Truth(1) { Rho = rho, Sigma = 0.2 }.Returns(8000));

        Assert.Equal([parts], Chosen(rig).Select(chosen => chosen.ToString()).Distinct());
    }

    [Fact]
    public void Range_is_chosen_where_ticks_are_many_and_it_tracks_the_truth_more_closely()
    {
        var truth = new Truth(2) { Sigma = 0.2 };
        var ticks = truth.Ticks(4000, 30);
        double Error(Rig rig) =>
            rig.Estimates[2000..].Average(e => Math.Pow(Math.Log(e.Volatility / truth.Volatilities[(int)e.Seq]), 2));

        var (auto, plain) = (Rig.Replay(ticks), Rig.Replay(ticks, new() { Model = ModelParts.Parse("t") }));

        Assert.All(Chosen(auto), parts => Assert.True(parts.HasRange));
        Assert.InRange(Error(auto) / Error(plain), 0, 0.8);
    }

    [Fact]
    public void Range_is_dropped_where_it_shows_a_wandering_spread_and_not_volatility()
    {
        var spreads = new Truth(4) { Level = 0.01, Sigma = 0.2 };
        var rows = new Truth(3) { Sigma = 0.2 }.Closes(Truth.Minutes(4000)).ConvertAll(row =>
        {
            spreads.Next();
            var width = 1 + spreads.Volatilities[^1];
            return row with { High = row.Price * width, Low = row.Price / width };
        });

        var chosen = Chosen(Rig.Replay(rows, Rig.Rows));

        Assert.NotEmpty(chosen);
        Assert.All(chosen, parts => Assert.False(parts.HasRange));
    }

    [Fact]
    public void Rows_without_a_usable_range_fall_back_on_the_return()
    {
        var rows = new Truth(5).Closes(Truth.Minutes(200));
        double[] highs = [0, double.NaN, 1];
        var broken = rows.Select((row, i) => new Tick(row.Time, row.Price, highs[i % 3], 2 * highs[i % 3]));
        var settings = Rig.Rows with { Parameters = Model.Create("t+range", -13.8, 0.98, 0.12, 8, 0.8, 2) };

        var estimates = Rig.Replay(broken, settings).Estimates;

        var plain = Rig.Replay(rows, Rig.Rows with { Parameters = Model.Create("t", -13.8, 0.98, 0.12, 8) }).Estimates;
        Assert.Equal(plain[^1].Volatility, estimates[^1].Volatility, 1e-12);
    }
}
