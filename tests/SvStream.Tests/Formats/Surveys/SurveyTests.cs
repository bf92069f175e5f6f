using System.Globalization;
using SvStream.Engine.Settings;
using SvStream.Formats;
using SvStream.Formats.Values;

namespace SvStream.Tests.Formats.Surveys;

public class SurveyTests
{
    private static readonly DateTime Start = new(2024, 1, 1);

    [Theory]
    [InlineData("dd/MM/yyyy HH:mm")]
    [InlineData("MM/dd/yyyy HH:mm")]
    [InlineData("yy/MM/dd HH:mm")]
    public void The_order_of_day_and_month_is_found_far_down_the_column(string pattern)
    {
        var times = Enumerable.Range(0, 13 * 288).Select(index => (DateTime?)Start.AddMinutes(5 * index)).ToArray();

        Assert.Equal(
            times,
            Reading.Of(Table(times.Select(time => time!.Value.ToString(pattern, CultureInfo.InvariantCulture)))).Times);
    }

    [Fact]
    public void Dates_that_fit_both_orders_are_refused_with_a_flag_that_works()
    {
        var text = Table(["01/02/2024 9:30", "01/03/2024 9:30"]);

        var refusal = Reading.Refusal(text);

        Assert.EndsWith("add --time-format 'd/M/yyyy H:mm' or --time-format 'M/d/yyyy H:mm'", refusal);
        Assert.Equal(new DateTime(2024, 3, 1, 9, 30, 0), Reading.Of(text, Reading.Following(refusal)).Times[1]);
    }

    [Theory]
    [InlineData("13/01/2024 14/01/2024 01/15/2024 01/16/2024", null, "another order")]
    [InlineData("12/01/2024 13/01/2024 14/01/2024", "MM/dd/yyyy", "order of --time-format")]
    [InlineData("1.70421E+12 1.70421E+12", null, "lost its last digits")]
    [InlineData("202401 202402", null, "yyyyMM")]
    [InlineData("34200.004241176 34200.025551909", null, "ambiguous")]
    [InlineData("2024W01 2024W02", null, "--time-format takes a pattern")]
    [InlineData("2024-01-02T09:30IST 2024-01-02T09:31IST", null, "--time-zone")]
    public void Times_that_cannot_be_trusted_are_refused(string times, string? format, string cause) =>
        Assert.Contains(
            cause,
            Reading.Refusal(
                Table(times.Split(' ')),
                new ReadSettings { TimeFormat = format is null ? null : TimeFormat.Parse(format) }));

    [Fact]
    public void An_epoch_near_1970_has_the_unit_of_its_column() => Assert.Equal(
        new DateTime(1970, 1, 2), Reading.Of(Table(["86400000", "31536000000", "63072000000"])).Times[0]);

    [Theory]
    [InlineData("1.234 1.235 1.23", 1.234)]
    [InlineData("1.234 1.235 1.236,5", 1234)]
    [InlineData("1.001 999", 1001)]
    [InlineData("1,001 1", 1.001)]
    public void Any_row_may_settle_the_decimal_mark(string prices, double first) =>
        Assert.Equal(
            first,
            Reading.Of($"id;price\n{string.Concat(prices.Split(' ').Select(price => $"a;{price}\n"))}").Prices[0]);

    [Fact]
    public void Numbers_that_fit_both_marks_are_refused_with_a_flag_that_works()
    {
        const string Text = "date,close\n2024-01-02,\"71,500\"\n";

        Assert.Contains("--decimal point or --decimal comma", Reading.Refusal(Text));
        Assert.Equal([71_500], Reading.Of(Text, new ReadSettings { DecimalMark = DecimalMark.Point }).Prices);
    }

    [Fact]
    public void Plain_prices_with_three_decimals_are_taken_as_such_and_that_is_said()
    {
        var reading = Reading.Of("date,close\n2024-01-02,141.205\n");

        Assert.Equal([141.205], reading.Prices);
        Assert.Contains("points taken for decimal", reading.Told);
    }

    [Theory]
    [InlineData("time,close", "00:00:01 00:00:03", "rows")]
    [InlineData("time,price", "00:04:00 00:09:00", "rows")]
    [InlineData("time,price", "00:00:00 00:00:30", "1m")]
    public void Auto_is_rows_for_closes_and_for_a_grid_of_minutes(string header, string clocks, string bar) =>
        Assert.Equal(
            bar,
            Reading
                .Of($"{header}\n{string.Concat(clocks.Split(' ').Select(clock => $"2024-01-02 {clock},1\n"))}")
                .Bar.ToString());

    [Fact]
    public void Bars_of_a_length_need_times() =>
        Assert.Contains(
            "no times",
            Reading.Refusal("1\n2\n", new ReadSettings { Bar = new BarSize(TimeSpan.FromMinutes(5)) }));

    [Fact]
    public void A_long_file_with_its_newest_row_first_is_delivered_oldest_first_with_its_own_lines()
    {
        const int Count = 100_000;
        var rows = Enumerable
            .Range(1, Count)
            .Reverse()
            .Select(index => $"{1_700_000_000 + index},{(index == 7 ? "x" : index)}\n");

        var reading = Reading.Of($"time,price\n{string.Concat(rows)}");

        Assert.Equal(
            Enumerable.Range(1, Count).Where(index => index != 7).Select(index => (double)index),
            reading.Prices);
        Assert.Equal(
            (Count - 5, "1700000007,x"),
            (Assert.Single(reading.Rejects).Origin.Position, reading.Rejects[0].Text));
    }

    [Fact]
    public void Bars_in_no_order_are_refused() => Assert.Contains(
        "no order of time",
        Reading.Refusal(Table(Enumerable.Range(0, 29).Select(index => $"2024-01-{1 + index * 13 % 29:00}"))));

    [Fact]
    public void One_late_tick_does_not_reverse_a_file() =>
        Assert.Equal([1, 2], Reading.Of("time,price\n1700000009,1\n1700000002,2\n").Prices);

    [Fact]
    public void Returns_are_not_taken_for_prices_nor_prices_for_returns()
    {
        Assert.Contains("add --returns", Reading.Refusal("0.1\n-0.2\n-0.3\n0.4\n-0.1\n"));
        Assert.Contains(
            "leave out --returns",
            Reading.Refusal(string.Join('\n', Enumerable.Range(100, 200)), new ReadSettings { Returns = true }));
    }

    private static string Table(IEnumerable<string> times) =>
        $"time,close\n{string.Concat(times.Select(time => $"{time},1\n"))}";
}
