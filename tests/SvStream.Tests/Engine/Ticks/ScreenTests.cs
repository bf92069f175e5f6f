using SvStream.Engine;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;

namespace SvStream.Tests.Engine.Ticks;

public sealed class ScreenTests
{
    private static readonly List<Tick> Calm = new Truth(1).Ticks(400, 6, 52.1);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_bad_print_is_rejected_even_as_the_last_tick_of_its_bar(int prints)
    {
        var (before, end) = (Calm[2099], Calm[2100].Time!.Value);
        var bad = Enumerable.Repeat(new Tick(end.AddSeconds(-0.3), before.Price * 54.6 / 52.1), prints);

        var rig = Rig.Replay([.. Calm[..2100], .. bad, .. Calm[2100..]]);

        Assert.Equal(Enumerable.Repeat(RejectReason.Outlier, prints), rig.Rejects.Select(reject => reject.Reason));
        Assert.Equal(Origin.Line(2101), rig.Rejects[0].Origin);
        Assert.Equal(Rig.Replay(Calm).Json<Estimate>(), rig.Json<Estimate>());
        Assert.Empty(rig.Alerts);
    }

    [Theory]
    [InlineData(54.6 / 52.1)]
    [InlineData(0.5)]
    public void A_price_that_leaps_for_good_is_accepted_with_a_jump_alert(double ratio)
    {
        var rig =
            Rig.Replay([.. Calm[..2100], .. Calm[2100..].Select(tick => tick with { Price = tick.Price * ratio })]);

        Assert.Empty(rig.Rejects);
        var alert = Assert.Single(rig.Fired);
        Assert.Equal((AlertKind.Jump, 350), (alert.Kind, alert.Seq));
        Assert.Equal(Math.Log(ratio), rig.Estimates[349].Return, 0.01);
    }

    [Fact]
    public void A_leap_followed_by_silence_is_published_as_a_replay_would_publish_it()
    {
        List<Tick> ticks = [.. Calm[..599], Calm[599] with { Price = 45 }];

        var live = new Rig().Feed(ticks).Wait(TimeSpan.FromSeconds(75));

        Assert.Equal(45, live.Estimates[^1].Close);
        Assert.Equal(Rig.Replay(ticks).Json<Estimate>(), live.Json<Estimate>());
    }

    [Fact]
    public void In_a_file_of_bars_a_bad_row_is_flagged_and_kept()
    {
        var rows = new Truth(2).Closes(Truth.Minutes(400));
        rows[350] = rows[350] with { Price = rows[350].Price * 1.05 };

        var rig = Rig.Replay(rows, Rig.Rows);

        Assert.Empty(rig.Rejects);
        Assert.Equal((rows[350].Price, BarMarks.Outlier), (rig.Estimates[349].Close, rig.Estimates[349].Flags));
    }

    [Fact]
    public void A_price_that_bounces_by_one_coarse_step_is_not_screened_away()
    {
        var ticks =
            Truth.Every(TimeSpan.FromSeconds(7)).Take(1000).Select((time, i) => new Tick(time, 0.10 + i % 2 * 0.01));

        Assert.InRange(Rig.Replay(ticks).Rejects.Count, 0, 3);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(1000, 1)]
    [InlineData(1000, 3)]
    [InlineData(2400, 1)]
    public void Ticks_stamped_a_year_ahead_are_rejected_and_make_no_other_late(int place, int count)
    {
        var wild = Enumerable.Repeat(new Tick(Rig.Start.AddYears(1), Calm[Math.Max(place - 1, 0)].Price), count);

        var rig = Rig.Replay([.. Calm[..place], .. wild, .. Calm[place..]]);

        Assert.Equal(Enumerable.Repeat(RejectReason.Future, count), rig.Rejects.Select(reject => reject.Reason));
        Assert.Equal(Rig.Replay(Calm).Json<Estimate>(), rig.Json<Estimate>());
    }

    [Fact]
    public void A_row_dated_a_year_ahead_is_rejected()
    {
        var rows = new Truth(3).Closes(Truth.Weekdays(Rig.Start).Take(100));
        rows[50] = rows[50] with { Time = rows[50].Time!.Value.AddYears(1) };

        var rig = Rig.Replay(rows, Rig.Rows);

        Assert.Equal(RejectReason.Future, Assert.Single(rig.Rejects).Reason);
        Assert.Equal(98, rig.Estimates.Count);
    }

    [Fact]
    public void A_second_tick_from_1970_does_not_discredit_the_first()
    {
        var rig = Rig.Replay([Calm[0], new Tick(DateTime.UnixEpoch, 52), .. Calm[1..]]);

        Assert.Equal((RejectReason.Late, Origin.Line(2)), rig.Rejects.Select(r => (r.Reason, r.Origin)).Single());
        Assert.Equal(Rig.Replay(Calm).Json<Estimate>(), rig.Json<Estimate>());
    }

    [Theory]
    [InlineData(3)]
    [InlineData(400)]
    public void The_first_tick_after_a_real_pause_is_confirmed(int days)
    {
        var later = Calm[1200..].Select(tick => tick with { Time = tick.Time!.Value.AddDays(days) }).ToList();

        var rig = Rig.Replay([.. Calm[..1200], later[0], Calm[1199], .. later[1..]]);

        Assert.Empty(rig.Rejects);
        Assert.Equal(399, rig.Estimates.Count);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(1e308)]
    public void An_impossible_price_is_rejected_and_leaves_the_state_untouched(double price)
    {
        var rig = new Rig().Feed(Calm[..100]);
        var state = rig.Market.Save(Rig.Symbol);

        rig.Feed(Calm[100] with { Price = price });

        Assert.Equal(RejectReason.BadPrice, Assert.Single(rig.Rejects).Reason);
        Assert.Equal(state, rig.Market.Save(Rig.Symbol));
    }

    [Fact]
    public void Screening_can_be_switched_off()
    {
        var ticks = Calm.Select((tick, i) => i == 1000 ? tick with { Price = 60 } : tick);

        Assert.Empty(Rig.Replay(ticks, new SymbolSettings { ScreenOutliers = false }).Rejects);
    }
}
