using SvStream.Engine.Records;

namespace SvStream.Tests.Engine.Calendar;

public sealed class ProfileTests
{
    /// <summary>The time-of-day factor of a bar's volatility, up to a constant.</summary>
    private static double Factor(Estimate estimate) =>
        estimate.Volatility / Math.Exp(estimate.LogVariance / 2 + Math.Pow(estimate.LogVarianceSd, 2) / 4);

    [Theory]
    [InlineData(2024, 2, 1)]
    [InlineData(2024, 9, 25)]
    public void The_profile_stays_on_the_local_clock_across_daylight_saving_time(int year, int month, int day)
    {
        var zone = TimeZoneInfo.FindSystemTimeZoneById("America/New_York");
        DateTime Local(DateTime? time) => TimeZoneInfo.ConvertTimeFromUtc(time!.Value, zone);
        var times = Truth.StockHours(30, 5, zone, new DateTime(year, month, day));
        var rows = new Truth(1).Closes(times, time => Local(time).Hour == 10 ? 3 : 1);

        var rig = Rig.Replay(rows, Rig.Rows with { TimeZone = zone });

        var lastDay = rig.Estimates[^78..].ToDictionary(estimate => Local(estimate.Time).TimeOfDay.TotalHours, Factor);
        Assert.Empty(rig.Rejects);
        Assert.InRange(lastDay[10.5] / lastDay[11.5], 2.2, 3.8);
        Assert.InRange(lastDay[11.5] / lastDay[14.5], 0.75, 1.3);
    }

    [Fact]
    public void Forecasts_follow_the_profile()
    {
        var rows = new Truth(2).Closes(Truth.StockHours(30, 5), time => time.Hour == 12 ? 3 : 1);

        var before = Rig.Replay(rows, Rig.Rows).Estimates.Last(e => e.Time is { Hour: 11, Minute: 0 });

        // Of the next 30 bars, 12 have nine times the variance.
        Assert.InRange(before.Forecasts[2].Volatility / before.NextVolatility / Math.Sqrt(18 + 12 * 9), 0.75, 1.25);
    }

    [Fact]
    public void A_lively_first_minute_of_each_hour_is_learnt_within_days()
    {
        var rows = new Truth(5).Closes(Truth.Minutes(4 * 1440), time => time.Minute == 0 ? 3 : 1);

        var lastHour = Rig.Replay(rows, Rig.Rows).Estimates[^60..].ConvertAll(Factor);

        Assert.InRange(lastHour[0] / lastHour[1..].Average(), 2, 3.5);
    }

    [Fact]
    public void A_market_without_a_daily_rhythm_gets_a_nearly_flat_profile()
    {
        var rows = new Truth(3).Closes(Truth.Every(TimeSpan.FromMinutes(5)).Take(20 * 288));

        var factors = Rig.Replay(rows, Rig.Rows).Estimates[^288..].ConvertAll(Factor);

        Assert.InRange(factors.Max() / factors.Min(), 1, 1.25);
    }

    [Fact]
    public void A_file_that_starts_at_13_07_of_a_market_that_is_flat_at_noon_has_positive_factors()
    {
        var times = Truth.Every(TimeSpan.FromMinutes(5), Rig.Start.AddMinutes(13 * 60 + 7)).Take(12 * 288);
        var rows = new Truth(4).Closes(times, time => time.Hour == 12 ? 0 : 1);

        var estimates = Rig.Replay(rows, Rig.Rows).Estimates;

        Assert.All(estimates, estimate => Assert.InRange(Factor(estimate), 0.1, 3));
        Assert.All(estimates[300..], estimate => Assert.InRange(estimate.NextVolatility, 2e-5, 1e-2));
    }
}
