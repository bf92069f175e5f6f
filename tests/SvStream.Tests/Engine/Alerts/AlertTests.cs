using SvStream.Engine;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;

namespace SvStream.Tests.Engine.Alerts;

public sealed class AlertTests
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    private static IEnumerable<double> Rise(int seed, int calm, int after, double factor = 5) =>
        new Truth(seed).Returns(calm + after).Select((y, i) => i < calm ? y : factor * y);

    [Fact]
    public void A_lasting_fivefold_rise_fires_a_spike_within_a_few_bars()
    {
        var delays = Enumerable.Range(0, 100)
            .Select(seed => Rig.Replay(Rise(seed, 600, 30)).Fired.Find(a => a is { Kind: AlertKind.Spike, Seq: > 600 }))
            .Select(alert => alert?.Seq - 600 ?? long.MaxValue)
            .Order()
            .ToList();

        Assert.InRange(delays[50], 2, 5);
        Assert.InRange(delays[89], 2, 12);
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.01)]
    public void Calm_data_raises_no_more_false_alarms_than_tolerated(double rate)
    {
        var settings = Rig.Returns with { Alerts = new AlertSettings { FalseAlarmRate = rate }, RefitEvery = 1000 };

        var fired = Rig.Replay(new Truth(1).Returns(60_000), settings).Fired;

        Assert.InRange(fired.Count, 60_000 * rate / 5, 60_000 * rate);
    }

    [Fact]
    public void An_episode_fires_once_and_resolves_once_under_one_id()
    {
        // The level is otherwise steady, so that a second episode could only be the first one flapping.
        var returns = new Truth(1) { Sigma = 0.03 }.Returns(900).Select((y, i) => i < 600 ? y : 5 * y);

        var spikes = Rig.Replay(returns).Alerts.FindAll(alert => alert.Kind == AlertKind.Spike);

        Assert.Equal([AlertState.Firing, AlertState.Resolved], spikes.Select(alert => alert.State));
        Assert.Equal(spikes[0].Id, spikes[1].Id);
        Assert.True(spikes[0].Value > spikes[0].Threshold);
        Assert.Matches(@"^ACME: volatility has spiked to 0\.\d+ a bar over \d+ bars, \d+\.\d times", spikes[0].Message);
    }

    [Fact]
    public void A_level_that_hovers_at_its_limit_does_not_flap()
    {
        var settings = Rig.Returns with { PeriodsPerYear = 10_000, Alerts = new AlertSettings { Level = 0.2 } };
        var truth = new Truth(2) { Sigma = 0.01, Nu = 0 };
        var returns = truth.Returns(1500).Select((y, i) => y * (i is > 500 and < 1000 ? 2.6 : 1));

        var levels = Rig.Replay(returns, settings).Alerts.FindAll(alert => alert.Kind == AlertKind.Level);

        Assert.Equal([AlertState.Firing, AlertState.Resolved], levels.Select(alert => alert.State));
        Assert.InRange(levels[0].Seq, 500, 560);
        Assert.InRange(levels[1].Seq, 1000, 1100);
    }

    [Fact]
    public void One_tick_and_then_silence_is_stale_until_the_next_tick()
    {
        var rig = new Rig().Feed(new Tick(Rig.Start, 100)).Wait(4 * Minute);
        Assert.Empty(rig.Alerts);

        rig.Wait(20 * Minute).Feed(new Tick(Rig.Start + 24 * Minute, 100));

        Assert.Equal([AlertState.Firing, AlertState.Resolved], rig.Alerts.Select(alert => alert.State));
        Assert.Equal((AlertKind.Stale, 300), (rig.Alerts[0].Kind, rig.Alerts[0].Value));
    }

    [Fact]
    public void A_market_that_closes_is_not_stale_at_night_but_is_when_it_fails_to_open()
    {
        var rig = new Rig().Feed(new Truth(3).Closes(Truth.StockHours(3, 1)));

        rig.Wait(TimeSpan.FromHours(17.5), Minute);
        Assert.DoesNotContain(rig.Alerts, alert => alert.Kind == AlertKind.Stale);

        rig.Wait(10 * Minute, Minute);
        Assert.Equal(
            Rig.Start.AddDays(3).AddMinutes(574), Assert.Single(rig.Alerts, a => a.Kind == AlertKind.Stale).Time);
    }

    [Fact]
    public void A_crash_over_the_close_is_a_jump()
    {
        var rows = new Truth(4).Closes(Truth.StockHours(20, 15));

        var rig =
            Rig.Replay(rows.Select((row, i) => i < 19 * 26 ? row : row with { Price = 0.8 * row.Price }), Rig.Rows);

        Assert.Contains("over the market's close", Assert.Single(rig.Fired, alert => alert.Seq == 19 * 26).Message);
    }

    [Fact]
    public void A_rate_of_zero_turns_spikes_and_jumps_off()
    {
        var settings = Rig.Returns with { Alerts = new AlertSettings { FalseAlarmRate = 0 } };

        Assert.Empty(Rig.Replay(Rise(5, 300, 30, 50), settings).Alerts);
    }
}
