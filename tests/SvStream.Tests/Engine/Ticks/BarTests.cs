using SvStream.Engine;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;

namespace SvStream.Tests.Engine.Ticks;

public sealed class BarTests
{
    private static Tick At(double seconds, double price) => new(Rig.Start.AddSeconds(seconds), price);

    [Fact]
    public void A_tick_on_the_boundary_opens_the_next_bar()
    {
        var estimate = Assert.Single(Rig.Replay([At(0, 100), At(59.999, 100.1), At(60, 100.2)]).Estimates);

        Assert.Equal((1, Rig.Start.AddMinutes(2), 100.2), (estimate.Seq, estimate.Time, estimate.Close));
        Assert.Equal(Math.Log(100.2 / 100.1), estimate.Return);
    }

    [Fact]
    public void The_close_is_the_latest_tick_and_a_tie_goes_to_the_later_arrival()
    {
        var rig = Rig.Replay([At(0, 100), At(70, 100.1), At(70, 100.2), At(65, 100.3)]);

        Assert.Equal(100.2, Assert.Single(rig.Estimates).Close);
        Assert.Empty(rig.Rejects);
    }

    [Fact]
    public void A_bar_waits_for_its_grace_and_then_a_tick_is_late()
    {
        var rig = new Rig().Feed(At(0, 100), At(60, 100.1), At(121.9, 100.2), At(119, 100.3));
        Assert.Empty(rig.Outputs);

        rig.Feed(At(122, 100.2), At(119.5, 100.4));

        Assert.Equal(100.3, Assert.Single(rig.Estimates).Close);
        var reject = Assert.Single(rig.Rejects);
        Assert.Equal((RejectReason.Late, Origin.Line(6), "price=100.4"), (reject.Reason, reject.Origin, reject.Text));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(600)]
    public void For_ticks_in_order_the_grace_changes_no_estimate(int seconds)
    {
        var ticks = new Truth(1).Ticks(300, 10);
        ticks[1009] = ticks[1009] with { Price = 1.05 * ticks[1009].Price };

        var rig = Rig.Replay(ticks, new SymbolSettings { Grace = TimeSpan.FromSeconds(seconds) });

        Assert.Equal(Rig.Replay(ticks).Json<Estimate>(), rig.Json<Estimate>());
    }

    [Fact]
    public void A_quiet_symbols_bar_closes_on_time_and_not_before()
    {
        var rig = new Rig().Feed(At(0, 100), At(110, 100.1)).Wait(TimeSpan.FromSeconds(11.75));
        Assert.Empty(rig.Estimates);

        rig.Wait(TimeSpan.FromSeconds(0.5));

        Assert.Equal(100.1, Assert.Single(rig.Estimates).Close);
    }

    [Fact]
    public void A_feed_that_falls_behind_loses_only_the_bar_that_the_wall_clock_closed()
    {
        var rig = new Rig().Feed(At(0, 100), At(60, 100.1)).Wait(TimeSpan.FromMinutes(4));

        rig.Feed(At(90, 100.2), At(120, 100.3), At(150, 100.3), At(190, 100.2));

        Assert.Equal(RejectReason.Late, Assert.Single(rig.Rejects).Reason);
        Assert.Equal([100.1, 100.3], rig.Estimates.Select(estimate => estimate.Close));
    }

    [Fact]
    public void A_batch_sent_again_changes_no_return()
    {
        var ticks = new Truth(2).Ticks(100, 10);

        var rig = Rig.Replay([.. ticks[..505], .. ticks[470..505], .. ticks[505..]]);

        Assert.Equal(Rig.Replay(ticks).Json<Estimate>(), rig.Json<Estimate>());
        Assert.All(rig.Rejects, reject => Assert.Equal(RejectReason.Late, reject.Reason));
    }

    [Fact]
    public void Rows_sent_again_change_no_return()
    {
        var rows = new Truth(2).Closes(Truth.Minutes(100));

        var rig = Rig.Replay([.. rows[..50], .. rows[45..]], Rig.Rows);

        Assert.Equal(Rig.Replay(rows, Rig.Rows).Json<Estimate>(), rig.Json<Estimate>());
        Assert.Equal(5, rig.Rejects.Count);
    }

    [Fact]
    public void Daily_bars_run_from_midnight_to_midnight_in_their_zone_through_daylight_saving_time()
    {
        var zone = TimeZoneInfo.FindSystemTimeZoneById("America/New_York");
        var first = new DateTime(2024, 3, 8, 12, 0, 0, DateTimeKind.Utc);
        var ticks = new Truth(3).Closes(Truth.Every(TimeSpan.FromHours(1), first).Take(80));

        var rig = Rig.Replay(ticks, new SymbolSettings { Bar = new BarSize(TimeSpan.FromDays(1)), TimeZone = zone });

        Assert.Equal([(10, 5), (11, 4), (12, 4)], rig.Estimates.Select(e => (e.Time!.Value.Day, e.Time.Value.Hour)));
    }

    [Fact]
    public void A_tick_without_a_time_cannot_enter_a_bar_of_time()
    {
        var reject = Assert.Single(Rig.Replay([new Tick(null, 100)]).Rejects);

        Assert.Equal(RejectReason.Malformed, reject.Reason);
    }
}
