using SvStream.Engine;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;

namespace SvStream.Tests.Engine.Calendar;

public sealed class CalendarTests
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private static bool IsOpeningBar(DateTime time) => time is { Hour: 9, Minute: 30 };

    [Theory]
    [InlineData("stock 15m", 6552)]
    [InlineData("stock daily", 252)]
    [InlineData("Sunday to Thursday", 252)]
    [InlineData("crypto daily", 365)]
    [InlineData("crypto hourly", 8760)]
    [InlineData("currency hourly", 6048)]
    [InlineData("weekly", 52)]
    [InlineData("monthly", 12)]
    public void Periods_a_year_are_learnt_from_the_times(string market, double expected)
    {
        var hours = Truth.Every(TimeSpan.FromHours(1));
        var times = market switch
        {
            "stock 15m" => Truth.StockHours(10, 15),
            "stock daily" => Truth.Weekdays(Rig.Start),
            "Sunday to Thursday" => Truth.Weekdays(Rig.Start).Select(day => day - Day),
            "crypto daily" => Truth.Every(Day),
            "crypto hourly" => hours,
            "currency hourly" => hours.Where(time => time.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)),
            "weekly" => Truth.Every(7 * Day),
            _ => Enumerable.Range(0, 100).Select(Rig.Start.AddMonths),
        };

        var last = Rig.Replay(new Truth(1).Closes(times.Take(260)), Rig.Rows).Estimates[^1];

        Assert.Equal(expected, last.PeriodsPerYear);
    }

    [Theory]
    [InlineData(65)]
    [InlineData(120)]
    [InlineData(130)]
    [InlineData(195)]
    public void The_yearly_figure_counts_each_of_a_days_few_bars_once(int minutes)
    {
        var rows = new Truth(1) { Sigma = 0, Nu = 0 }.Closes(Truth.StockHours(1000, minutes));

        var estimates = Rig.Replay(rows, Rig.Rows).Estimates[500..];

        var truth = 0.001 * Math.Sqrt(390 / minutes * 252);
        Assert.Equal(1, Math.Sqrt(estimates.Average(e => e.Annualized * e.Annualized)) / truth, 0.06);
    }

    [Theory]
    [InlineData("a short first bar")]
    [InlineData("three days a week")]
    [InlineData("rows off any grid")]
    [InlineData("a trade every few bars")]
    public void The_yearly_figure_is_that_of_the_returns_on_an_odd_calendar(string calendar)
    {
        var (random, clock) = (new Random(1), Rig.Start);
        var times = (calendar switch
        {
            "a short first bar" => Truth.StockHours(500, 30).Where(time => IsOpeningBar(time) || time.Minute == 0),
            "three days a week" => Truth.Weekdays(Rig.Start).Where(day => (int)day.DayOfWeek % 2 == 1),
            _ => Truth.Minutes(3000)
                .Select(_ => clock += TimeSpan.FromSeconds(1 - 400 * Math.Log(random.NextDouble()))),
        }).Take(3000).ToList();

        var settings = calendar == "a trade every few bars" ? new SymbolSettings() : Rig.Rows;
        var estimates = Rig.Replay(new Truth(1) { Sigma = 0, Nu = 0 }.Closes(times), settings).Estimates[1000..];

        var truth = 0.001 * Math.Sqrt(times.Count / ((times[^1] - times[0]).TotalDays / 365));
        Assert.Equal(1, Math.Sqrt(estimates.Average(e => e.Annualized * e.Annualized)) / truth, 0.1);
    }

    [Fact]
    public void Rows_without_times_have_no_yearly_figure_unless_the_settings_give_one()
    {
        var returns = new Truth(1).Returns(20);

        var stated = Rig.Replay(returns, Rig.Returns with { PeriodsPerYear = 100 }).Estimates[^1];

        Assert.Equal(double.NaN, Rig.Replay(returns).Estimates[^1].Annualized);
        Assert.Equal(10 * stated.Volatility, stated.Annualized, 1e-12);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_hole_is_one_return_judged_against_the_variance_of_its_bars(bool rows)
    {
        var ticks = new Truth(2).Closes(Truth.Minutes(240));
        ticks.RemoveRange(200, 9);

        var estimates = Rig.Replay(ticks, rows ? Rig.Rows : null).Estimates;

        var gap = Assert.Single(estimates, estimate => estimate.Flags != BarMarks.None);
        Assert.Equal((BarMarks.Gap, 200, 230), (gap.Flags, gap.Seq, estimates.Count));
        Assert.Equal(10 * Math.Pow(estimates[198].NextVolatility, 2), gap.Foresight.Variance, 1e-12);
    }

    [Fact]
    public void With_daily_bars_a_weekend_or_holiday_is_no_gap_and_no_break()
    {
        var rows = new Truth(3).Closes(Truth.Weekdays(Rig.Start).Take(200).Where((_, i) => i % 50 != 25));

        Assert.All(Rig.Replay(rows, Rig.Rows).Estimates, estimate => Assert.Equal(BarMarks.None, estimate.Flags));
    }

    [Fact]
    public void Nights_and_weekends_are_breaks_that_are_reported_and_not_filtered_and_raise_no_alert()
    {
        var ticks = new Truth(4).Closes(Truth.StockHours(30, 15), time => IsOpeningBar(time) ? 5 : 1);

        var rig = Rig.Replay(ticks, new SymbolSettings { Bar = new BarSize(TimeSpan.FromMinutes(15)) });

        var breaks = rig.Estimates.FindAll(estimate => estimate.Flags == BarMarks.Break);
        Assert.Equal(Enumerable.Range(1, 29).Select(day => 26L * day), breaks.Select(estimate => estimate.Seq));
        Assert.All(breaks, estimate => Assert.True(double.IsNaN(estimate.Pit) && estimate.Return != 0));
        Assert.DoesNotContain(rig.Fired, alert => alert.Seq % 26 == 0 || alert.Kind == AlertKind.Spike);
    }

    [Fact]
    public void Overnight_variance_counts_in_the_year_and_in_forecasts_that_cross_the_close()
    {
        // A night holds as much variance as the 25 returns of a day.
        var truth = new Truth(5) { Sigma = 0.01, Nu = 0 };
        var rows = truth.Closes(Truth.StockHours(200, 15), time => IsOpeningBar(time) ? 5 : 1);

        var lastDay = Rig.Replay(rows, Rig.Rows).Estimates[^26..];

        Assert.InRange(lastDay[10].Annualized / (0.001 * Math.Sqrt(252 * 50)), 0.88, 1.12);
        Assert.InRange(lastDay[10].Forecasts[1].Volatility / (0.001 * Math.Sqrt(5)), 0.9, 1.1);
        Assert.InRange(lastDay[23].Forecasts[1].Volatility / (0.001 * Math.Sqrt(4 + 25)), 0.8, 1.2);
        Assert.InRange(lastDay[25].Forecasts[0].Volatility / 0.005, 0.8, 1.2);
        Assert.InRange(lastDay[25].NextVolatility / 0.001, 0.9, 1.1);
    }

    [Fact]
    public void A_daily_hour_of_maintenance_is_a_break_and_an_outage_as_long_is_a_gap()
    {
        var outage = Rig.Start.AddDays(4).AddHours(10);
        var times = Truth.Every(TimeSpan.FromMinutes(5)).Take(5 * 288)
            .Where(time => time.Hour != 22 && (time < outage || time >= outage.AddHours(1)));

        var marked = Rig.Replay(new Truth(6).Closes(times), Rig.Rows).Estimates.FindAll(e => e.Flags != BarMarks.None);

        Assert.Equal(6, marked.Count);
        Assert.All(marked, e => Assert.Equal(e.Time!.Value.Hour == 23 ? BarMarks.Break : BarMarks.Gap, e.Flags));
    }

    [Fact]
    public void Stated_hours_decide_from_the_first_bar()
    {
        var hours = new TradingHours(new TimeOnly(9, 30), new TimeOnly(16, 0), DayOfWeek.Monday, DayOfWeek.Friday);
        var rows = new Truth(7).Closes(Truth.StockHours(2, 15).Where((_, i) => i is < 5 or > 22));

        var estimates = Rig.Replay(rows, Rig.Rows with { TradingHours = hours }).Estimates;

        Assert.Equal(6552, estimates[0].PeriodsPerYear);
        Assert.Equal([BarMarks.Gap, BarMarks.Break], estimates.Select(e => e.Flags).Where(flags => flags != 0));
    }

    [Fact]
    public void A_symbol_that_trades_every_few_hours_is_still_filtered()
    {
        var (random, time) = (new Random(8), Rig.Start);
        var times = Enumerable.Range(0, 400).Select(_ => time = time.AddHours(-3 * Math.Log(1 - random.NextDouble())));

        var estimates = Rig.Replay(new Truth(8).Closes(times)).Estimates;

        Assert.InRange(estimates.Count(estimate => estimate.Flags.HasFlag(BarMarks.Break)), 0, 20);
    }

    [Fact]
    public void A_split_is_flagged_and_alerted_and_changes_neither_volatility_nor_fit()
    {
        var rows = new Truth(9) { Level = 0.01 }.Closes(Truth.Weekdays(Rig.Start).Take(600), price: 700);
        var split = rows.Select((row, i) => i < 400 ? row : row with { Price = row.Price / 7 }).ToList();

        var (plain, rig) = (Rig.Replay(rows, Rig.Rows), Rig.Replay(split, Rig.Rows));

        Assert.Equal(BarMarks.Split, rig.Estimates[399].Flags);
        Assert.Contains("7-for-1 split", Assert.Single(rig.Fired, alert => alert.Seq == 400).Message);
        Assert.Equal(1, rig.Estimates[420].Volatility / plain.Estimates[420].Volatility, 0.05);
        Assert.Equal(1, rig.Estimates[^1].Volatility / plain.Estimates[^1].Volatility, 0.05);
    }

    [Theory]
    [InlineData(0.5, true, true, BarMarks.Split)]
    [InlineData(10, true, true, BarMarks.Split)]
    [InlineData(0.5, true, false, BarMarks.Outlier)]
    [InlineData(0.5, false, true, BarMarks.Outlier)]
    [InlineData(0.4, true, true, BarMarks.Outlier)]
    internal void Only_a_whole_ratio_between_trading_days_is_a_split(
        double ratio, bool daily, bool rule, BarMarks marks)
    {
        var rows = new Truth(10).Closes(daily ? Truth.Every(Day).Take(100) : Truth.Minutes(100));
        rows[^1] = new Tick(rows[^1].Time, rows[^2].Price * ratio);

        Assert.Equal(marks, Rig.Replay(rows, Rig.Rows with { Splits = rule }).Estimates[^1].Flags);
    }
}
