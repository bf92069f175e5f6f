using SvStream.Engine.Records;
using SvStream.Engine.Settings;
using SvStream.Formats;

namespace SvStream.Tests.Formats.Tables;

public class TableRowsTests
{
    [Theory]
    [InlineData("sep=;\nDate;Close\n2024-01-02;10,5\n2024-01-03;11,5\n")]
    [InlineData("Symbol list,1\nExported,2024-02-01\n\nDate,Close\n2024-01-02,10.5\n2024-01-03,11.5\n")]
    [InlineData("Date,Close,\n2024-01-02,10.5,\n,,\n2024-01-03,11.5,\n")]
    [InlineData("Date,Close\n2024-01-02,10.5\n\ufeffDate,Close\n2024-01-03,11.5\n\u001a")]
    [InlineData("# date,close\n2024-01-02,10.5\n2024-01-03,11.5\n")]
    [InlineData("| Date | Close |\n|---|---|\n| 2024-01-02 | 10.5 |\n| 2024-01-03 | 11.5 |\n")]
    [InlineData("\"date\" \"close\"\n\"1\" 2024-01-02 10.5\n\"2\" 2024-01-03 11.5\n")]
    [InlineData("            Open  Adj Close\n2024-01-02  3     10.5\n2024-01-03  4     11.5\n")]
    [InlineData("time price\n2024-01-02 00:00:00 10.5\n2024-01-03 00:00:00 11.5\n")]
    [InlineData(",date,close\n0,2024-01-02,10.5\n1,2024-01-03,11.5\n")]
    [InlineData("date,note,close\n2024-01-02,\"a,\n\"\"b\"\"\r\nc\",10.5\n2024-01-03,5\" disk,11.5\n")]
    [InlineData("<TICKER>,<DATE>,<TIME>,<CLOSE>\nown,20240102,0,10.5\nown,20240103,000000,11.5\n")]
    [InlineData("Date,Close\n=\"2024-01-02\",=\"10.5\"\n=\"2024-01-03\",=\"11.5\"\n")]
    [InlineData("Year,Month,Day,Close\n2024,1,2,10.5\n2024,1,3,11.5\n")]
    [InlineData("Date,Close (USD)\n45293,10.5\n45294,11.5\n")]
    [InlineData("Datum;Schlusskurs\n03.01.2024;11,50 EUR\n02.01.2024;10,50 EUR\n")]
    [InlineData("2024-01-02,10.5\n2024-01-03,11.5")]
    public void These_tables_all_hold_the_same_two_rows(string text)
    {
        var reading = Reading.Of(text);

        Assert.Empty(reading.Rejects);
        Assert.Equal(
            [("own", new(new DateTime(2024, 1, 2), 10.5)), ("own", new(new DateTime(2024, 1, 3), 11.5))],
            reading.Ticks);
    }

    [Theory]
    [InlineData("10.5\n11.5\n")]
    [InlineData("// a title\n  10.5\nNA\n  11.5\n")]
    [InlineData("price\n10,5\n11,5\n")]
    [InlineData("\"x\"\n\"1\",10.5\n\"2\",11.5\n")]
    [InlineData("t,price\n1,10.5\n2,11.5\nTotal,22\n")]
    public void Values_without_times_are_each_a_bar(string text)
    {
        var reading = Reading.Of(text);

        Assert.Equal([("own", new(null, 10.5)), ("own", new(null, 11.5))], reading.Ticks);
        Assert.True(reading.Bar.IsRows);
    }

    [Theory]
    [InlineData("2024-01-03,abc,7", "'abc' is not a number")]
    [InlineData("2024-01-03,1,234.5,7", "4 fields, not 3")]
    [InlineData("2024-01-03,7", "2 fields, not 3")]
    [InlineData("2024-01-03,\"5,7", "quote is not closed")]
    [InlineData("2024-13-45,5,7", "the time '2024-13-45'")]
    [InlineData(",5,7", "no time")]
    [InlineData("not a row", "1 field, not 3")]
    public void A_bad_row_is_rejected_with_its_line_and_costs_no_other(string row, string cause)
    {
        var reading = Reading.Of($"date,close,volume\n2024-01-02,1,7\n{row}\n\"2024-01-04\",2,7\n2024-01-05,3,7\n");

        var reject = Assert.Single(reading.Rejects);
        Assert.Equal((RejectReason.Malformed, 3, row), (reject.Reason, reject.Origin.Position, reject.Text));
        Assert.Contains(cause, reject.Message);
        Assert.Equal([1, 2, 3], reading.Prices);
    }

    [Fact]
    public void A_bad_first_row_is_not_taken_for_a_header() =>
        Assert.Equal(
            2,
            Assert
                .Single(Reading.Of("time,price\n1704205800,abc\n1704205801,2\n1704205802,3\n").Rejects)
                .Origin.Position);

    [Fact]
    public void Bad_prices_are_passed_on_for_the_engine_to_reject() =>
        Assert.Equal([5, 0, -1, double.NaN, 1e308], Reading.Of("price\n5\n0\n-1\nNaN\n1e308\n").Prices);

    [Theory]
    [InlineData(101)]
    [InlineData(300_000)]
    public void A_line_past_the_limit_is_rejected_and_the_next_is_read(int length)
    {
        var settings = new ReadSettings { Limits = new Limits { MessageBytes = 100 } };

        var reading = Reading.Of($"price\r\n{"1",100}\r\n{new string('9', length)}\r\n2\r\nx\r\n", settings);

        Assert.Equal([1, 2], reading.Prices);
        Assert.Equal(
            [(RejectReason.Limit, 3), (RejectReason.Malformed, 5)],
            reading.Rejects.Select(each => (each.Reason, each.Origin.Position)));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("Date,Close\n", "no rows with numbers")]
    [InlineData("date,close\n2024-01-02,185,20\n2024-01-03,186,30\n", "need quotes")]
    [InlineData("date,open,close\n2024-01-02,1,2\ndate,close,open\n2024-01-03,2,1\n", "line 3 starts a table")]
    [InlineData("185,20\n186,35\n184,90\n", "--decimal comma")]
    [InlineData("<!DOCTYPE html><html>429</html>", "a web page")]
    public void An_unusable_table_is_refused_with_its_cause(string text, string cause) =>
        Assert.Contains(cause, Reading.Refusal(text));

    [Fact]
    public void Rows_used_and_skipped_are_counted()
    {
        var reading = Reading.Of(
            "Prices\ndate,kind,close,volume\n2024-01-02,a,1,x\n2024-01-03,a,.,2\n"
                + "2024-01-04,b,1,2\n2024-01-05,a,?!,2\n2024-01-06,a,2,2\n",
            new ReadSettings { Where = [new("Kind", "a")] });

        Assert.EndsWith(
            "2 rows used, 1 skipped for want of a price, 1 left out by --where or --symbols, "
                + "1 skipped as title, comment or footer, 1 used without a high, low or size that is not a number, "
                + "1 rejected (first at line 6: the price '?!' is not a number)",
            reading.Told);
    }
}
