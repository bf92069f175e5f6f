using System.Globalization;
using System.Text;
using SvStream.Formats.Values;

namespace SvStream.Tests.Formats.Values;

public class NumberTextTests
{
    [Theory]
    [InlineData("1234.5", '.', 1234.5)]
    [InlineData(".5", '.', 0.5)]
    [InlineData("+1.2345E3", '.', 1234.5)]
    [InlineData("$1,234.50", '.', 1234.5)]
    [InlineData("-$1,234.50", '.', -1234.5)]
    [InlineData("1,23,456.5", '.', 123456.5)]
    [InlineData("CHF 1'234.5", '.', 1234.5)]
    [InlineData("1.234,5 €", ',', 1234.5)]
    [InlineData("1\u202f234,5", ',', 1234.5)]
    [InlineData("R$ 1,2e3", ',', 1200)]
    [InlineData("(0.3%)", '.', -0.3)]
    [InlineData("0,3-", ',', -0.3)]
    [InlineData("−0.3", '.', -0.3)]
    [InlineData("１２．５", '.', 12.5)]
    [InlineData("-inf", '.', double.NegativeInfinity)]
    public void A_number_is_read_in_any_dress(string text, char mark, double expected) =>
        Assert.Equal(expected, Parse(text, (DecimalMark)mark));

    [Theory]
    [InlineData("1,5")]
    [InlineData("0,123")]
    [InlineData("1234,567")]
    [InlineData("1.2.3")]
    [InlineData("12 34")]
    [InlineData("--1")]
    [InlineData("1-2")]
    [InlineData("12abc")]
    [InlineData("0x10")]
    [InlineData("12\0")]
    [InlineData("3M")]
    [InlineData(".")]
    [InlineData("$")]
    public void What_only_resembles_a_number_is_none(string text) => Assert.Null(Parse(text, DecimalMark.Point));

    [Fact]
    public void Decimals_round_exactly_as_the_runtime_rounds_them()
    {
        var random = new Random(1);
        for (var count = 0; count < 20_000; count++)
        {
            var digits = random.GetString("0123456789", random.Next(1, 21));
            var text = digits.Insert(random.Next(digits.Length), ".");

            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), Parse(text, DecimalMark.Point));
        }
    }

    private static double? Parse(string text, DecimalMark mark) =>
        NumberText.TryParse(Encoding.UTF8.GetBytes(text), mark, out var value) ? value : null;
}
