using SvFilter;
using SvStream.Engine;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;
using SvStream.Engine.State;
using SvStream.Formats.Writing;

namespace SvStream.Tests.Engine.State;

public sealed class SavedStateTests
{
    private static readonly SymbolSettings Settings = new()
    {
        Bar = new BarSize(TimeSpan.FromMinutes(15)),
        Window = 120,
        RefitEvery = 60,
    };

    /// <summary>Weeks of a stock with a lively open, two ticks a bar, a bad print, a wild time and a crash.</summary>
    private static List<Tick> Eventful()
    {
        var times = Truth.StockHours(14, 15).SelectMany(start => new[] { start, start.AddSeconds(30) });
        var ticks = new Truth(1).Closes(times, time => time.Hour < 11 ? 3 : 1);
        ticks[300] = ticks[300] with { Price = 2 * ticks[300].Price };
        ticks[400] = ticks[400] with { Time = Rig.Start.AddYears(2) };
        return [.. ticks.Select((tick, i) => i < 500 ? tick : tick with { Price = 0.8 * tick.Price })];
    }

    private static byte[] Saved() => new Rig(Settings).Feed(Eventful()).Market.Save(Rig.Symbol);

    [Theory]
    [InlineData(FilterKind.Laplace)]
    [InlineData(FilterKind.Grid)]
    public void A_restart_after_every_tick_changes_no_record(FilterKind filter)
    {
        var settings = Settings with { Filter = filter };
        var rig = new Rig(settings);

        foreach (var tick in Eventful())
        {
            rig.Feed(tick).Restart();
        }

        Assert.Equal(Rig.Replay(Eventful(), settings).Json<Output>(), rig.Finish().Json<Output>());
        Assert.Equal([RejectReason.Outlier, RejectReason.Future], rig.Rejects.Select(reject => reject.Reason));
        Assert.Contains(rig.Calibrations, calibration => calibration.Accepted);
        Assert.Contains(rig.Alerts, alert => alert.State == AlertState.Resolved);
    }

    [Fact]
    public void A_restore_gives_back_the_latest_estimate_and_the_alerts_that_are_firing()
    {
        var rig = new Rig(Settings).Feed(Eventful()[..506]);

        var standing = new Rig(Settings).Market.Restore(Rig.Symbol, rig.Market.Save(Rig.Symbol));
        var (latest, firing) = (Assert.IsType<Estimate>(standing[0]), standing.Skip(1).Cast<Alert>());
        Assert.Equal(RecordJson.ToText(rig.Estimates[^1]), RecordJson.ToText(latest));
        Assert.Equal(rig.Estimates[^1].Model?.ToString(), latest.Model?.ToString());

        Assert.Contains(rig.Fired[^1], firing);
    }

    [Fact]
    public void A_bar_changes_few_of_the_saved_bytes()
    {
        var rows = new Truth(2).Closes(Truth.Minutes(2160));
        var rig = new Rig(Rig.Rows).Feed(rows[..2100]);

        var states = rows[2100..].ConvertAll(row => rig.Feed(row).Market.Save(Rig.Symbol));

        var changes = states.Zip(states.Skip(1), (a, b) => a.Zip(b).Count(pair => pair.First != pair.Second));
        Assert.InRange(states[0].Length, 40_000, 64_000);
        Assert.InRange(changes.Average(), 1, 300);
    }

    [Fact]
    public void State_in_format_1_goes_on_where_it_was_saved()
    {
        // It was saved after 505 of these, with a fit in force, another pending, a bar open and an alert firing.
        var path = Checkout.PathOf("tests/SvStream.Tests/Engine/State/symbol-state-1.bin");
        var rig = new Rig(Settings);

        rig.Market.Restore(Rig.Symbol, File.ReadAllBytes(path));
        rig.Feed(Eventful()[505..]).Finish();

        var whole = Rig.Replay(Eventful(), Settings);
        var (expected, actual) = (whole.Estimates[^1], rig.Estimates[^1]);
        Assert.Equal((expected.Seq, expected.Close), (actual.Seq, actual.Close));
        Assert.Equal(1, actual.NextVolatility / expected.NextVolatility, 0.01);
        Assert.Equal(expected.PeriodsPerYear, actual.PeriodsPerYear);
        Assert.Equal(whole.Calibrations.First(each => each.Seq >= rig.Estimates[0].Seq).Seq, rig.Calibrations[0].Seq);
        Assert.Equal(AlertState.Resolved, rig.Alerts.First(alert => alert.Kind == AlertKind.Jump).State);
    }

    [Fact]
    public void Damaged_state_is_refused()
    {
        var state = Saved();
        var rig = new Rig(Settings);

        foreach (var place in new[] { 0, 100, state.Length / 2, state.Length - 1 })
        {
            byte[] flipped = [.. state];
            flipped[place] ^= 1;
            Assert.Contains(
                "damaged", Assert.Throws<SavedStateException>(() => rig.Market.Restore(Rig.Symbol, flipped)).Message);
            Assert.Throws<SavedStateException>(() => rig.Market.Restore(Rig.Symbol, state.AsMemory(0, place)));
        }

        Assert.False(rig.Market.Holds(Rig.Symbol));
    }

    [Fact]
    public void State_from_a_newer_release_is_refused_as_such()
    {
        var newer = StateCodec.Save(SymbolEngine.StateVersion + 1, state => state.Pass("anything"));

        Assert.Contains(
            "newer release", Assert.Throws<SavedStateException>(() => new Rig().Market.Restore("A", newer)).Message);
    }

    [Fact]
    public void State_saved_under_another_bar_is_refused_with_both_values()
    {
        var rig = new Rig(Settings with { Bar = new BarSize(TimeSpan.FromHours(1)) });

        var refusal = Assert.Throws<SavedStateException>(() => rig.Market.Restore(Rig.Symbol, Saved()));

        Assert.Equal("the state was saved with --bar 15m, and the setting is now 1h", refusal.Message);
    }

    [Fact]
    public void Volumes_survive_a_restart_and_may_be_asked_for_after_one()
    {
        var settings = Settings with { Model = ModelParts.Parse("volume") };
        var ticks = Eventful().Select((tick, i) => tick with { Size = 100 + i * 37 % 50 }).ToList();
        var (restarted, changed) = (new Rig(settings).Feed(ticks[..290]), new Rig(settings));

        restarted.Restart();
        changed.Market.Restore(Rig.Symbol, new Rig(Settings).Feed(ticks[..290]).Market.Save(Rig.Symbol));

        Assert.Equal(Rig.Replay(ticks, settings).Json<Output>(), restarted.Feed(ticks[290..]).Finish().Json<Output>());
        Assert.Contains(changed.Feed(ticks[290..]).Calibrations, each => each.Fit?.Model.Parts.HasVolume == true);
    }

    [Fact]
    public void Another_model_in_the_settings_takes_over_at_the_next_fit()
    {
        var rig = new Rig(Settings with { Model = ModelParts.Parse("normal") });
        rig.Market.Restore(Rig.Symbol, Saved());

        rig.Feed(new Truth(3).Closes(Truth.StockHours(8, 15, first: Rig.Start.AddDays(21))));

        Assert.Contains(rig.Calibrations, c => c.Accepted && c.Fit!.Model.Parts.ToString() == "normal");
    }
}
