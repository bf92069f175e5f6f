using System.Text;
using SvStream.Formats.Values;

namespace SvStream.Tests.Formats.Values;

public class TimeReaderTests
{
    private static readonly TimeZoneInfo NewYork = TimeZoneInfo.FindSystemTimeZoneById("America/New_York");
    private static readonly DateTime Time = new(2024, 1, 2, 14, 30, 0);

    [Theory]
    [InlineData("2024-01-02T14:30:00Z")]
    [InlineData("2024-01-02t14:30:00.000000000z")]
    [InlineData("2024-01-02 20:00:00+05:30")]
    [InlineData("2024-01-02T09:30-0500")]
    [InlineData("2024-01-02 15:30:00+01")]
    [InlineData("2024-01-02T15:30:00+01:00[Europe/Paris]")]
    [InlineData("2024-01-02 14:30:00 +0000 UTC")]
    [InlineData("2024.01.02 15:30:00.000 GMT+0100")]
    [InlineData("Tue, 02 Jan 2024 14:30:00 GMT")]
    [InlineData("January 2nd, 2024 at 8:30 AM US/Central")]
    [InlineData("20240102 06:30:00 PST")]
    [InlineData("1704205800")]
    [InlineData("1704205800.0")]
    [InlineData("1.7042058e9")]
    [InlineData("1704205800000")]
    [InlineData("1704205800000000")]
    [InlineData("1704205800000000000")]
    [InlineData("2024-01-02 09:30:00")]
    [InlineData("2024/1/2 9:30")]
    [InlineData("20240102 093000000")]
    [InlineData("20240102-09:30:00.000")]
    [InlineData("20240102T0930")]
    [InlineData("20240102093000")]
    [InlineData("02JAN2024:09:30:00")]
    [InlineData("2-Jan-24 9:30\u202fam")]
    [InlineData("2. Januar 2024 09.30.00")]
    [InlineData("2024年1月2日 09:30")]
    public void Each_spelling_gives_the_same_instant_in_New_York(string text) => Assert.Equal(Time, Read(text));

    [Theory]
    [InlineData("02/01/2024 09:30", "dd/MM/yyyy HH:mm")]
    [InlineData("2/1/2024 09:30:00", "dd/MM/yyyy")]
    [InlineData("24-01-02 09:30", "yy-MM-dd")]
    [InlineData("2024010209h30", "yyyyMMddHH'h'mm")]
    [InlineData("Tue Jan  2 16:30:00 +02:00 2024", "ddd MMM d HH:mm:ss zzz yyyy")]
    [InlineData("45293.3958333333", "excel")]
    public void A_format_reads_what_does_not_explain_itself(string text, string format) =>
        Assert.Equal(Time, Read(text, TimeFormat.Parse(format)));

    [Theory]
    [InlineData("01/02/2024")]
    [InlineData("2024-02-30")]
    [InlineData("2024-01-02 25:00")]
    [InlineData("2024-01-02 14:30:61")]
    [InlineData("2024-01-02 13:30 PM")]
    [InlineData("2024-01-02T14:30:00+99:00")]
    [InlineData("2024-01-02T14:30:00 or so")]
    [InlineData("0001-01-01T00:00:00Z")]
    [InlineData("99999999999999999999")]
    [InlineData("1e300")]
    public void An_impossible_or_ambiguous_time_is_not_read(string text) => Assert.Null(Read(text));

    [Fact]
    public void Fractions_are_kept_to_a_tenth_of_a_microsecond() => Assert.All(
        ["2024-01-02T14:30:00.123456789Z", "2024-01-02 09:30:00,1234567", "1704205800123456789", "1704205800.1234567"],
        text => Assert.Equal(Time.AddTicks(1_234_567), Read(text)));

    [Theory]
    [InlineData(
        false,
        "01:00:00 01:00:00 01:59:00 01:58:59 01:00:01 01:30:00 01:59:00 02:00:00",
        "5:00:00 5:00:00 5:59:00 5:58:59 6:00:01 6:30:00 6:59:00 7:00:00")]
    [InlineData(true, "00:00:00 01:00:00 01:00:00 02:00:00", "4:00:00 5:00:00 6:00:00 7:00:00")]
    public void The_hour_that_comes_twice_is_told_apart_by_its_order(bool rowsAreBars, string local, string utc)
    {
        var reader = new TimeReader(new TimeFormat(), NewYork, rowsAreBars);

        var times = local.Split(' ').Select(clock =>
            reader.TryRead(Encoding.UTF8.GetBytes($"2024-11-03 {clock}"), "A", out var time) ? $"{time:H:mm:ss}" : "");

        Assert.Equal(utc, string.Join(' ', times));
    }

    [Theory]
    [InlineData("HH:mm")]
    [InlineData("%Y-%m-%d")]
    [InlineData("yyyy-mm-dd")]
    [InlineData("yyyy'")]
    public void A_pattern_that_cannot_give_a_date_is_refused(string pattern) =>
        Assert.Throws<FormatException>(() => TimeFormat.Parse(pattern));

    private static DateTime? Read(string text, TimeFormat? format = null) =>
        new TimeReader(format ?? new(), NewYork).TryRead(Encoding.UTF8.GetBytes(text), "A", out var time) ? time : null;
}
