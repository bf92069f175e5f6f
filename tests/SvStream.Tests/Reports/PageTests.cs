using System.Text;
using SvStream.Reports;

namespace SvStream.Tests.Reports;

public sealed class PageTests
{
    private const string Markup = "<b id=\"x\">[red]\u001b";

    [Fact]
    public void Text_stays_text_everywhere_in_a_page()
    {
        var page = new Page(Markup, Markup);
        page.Section(Markup);
        page.Section(Markup);
        page.Paragraph(Markup);
        page.Cards((Markup, Markup));
        page.Table(new ResultTable(Markup, Markup) { Rows = { new[] { Markup } }, Notes = { Markup } });
        page.Chart(new Chart(Markup, new Trace(Markup, [1, 2], 0)) { Note = Markup });

        var html = Html(page);

        Assert.DoesNotMatch("<b |\"x\"|\u001b", html);
        Assert.Equal(19, html.Split("&lt;b id=&quot;x&quot;&gt;[red]").Length - 1);
    }

    [Fact]
    public void Text_stays_text_in_a_table_on_a_terminal()
    {
        using var writer = new StringWriter();

        new ResultTable(Markup, Markup) { Rows = { new[] { Markup } }, Notes = { Markup } }.Write(writer);

        Assert.Equal(4, writer.ToString().Split("<b id=\"x\">[red]\\u001b").Length - 1);
    }

    [Fact]
    public void A_long_series_makes_a_small_chart_that_keeps_its_peak()
    {
        var values = Enumerable.Range(0, 200_000).Select(t => t == 123_456 ? 100 : Math.Sin(t)).ToArray();

        var svg = ChartDrawing.Draw(new Chart("", new Trace("", values, 0)));

        Assert.InRange(svg.Length, 1000, 40_000);
        Assert.Contains(" 14.4", svg, StringComparison.Ordinal); // 3% of the height below the top of the plot.
    }

    [Theory]
    [InlineData(new double[0])]
    [InlineData(new[] { 0.0 })]
    [InlineData(new[] { 5.0, 5.0 })]
    [InlineData(new[] { double.NaN, 1e-9, double.PositiveInfinity, 2e-9 })]
    public void Odd_series_draw_without_a_broken_coordinate(double[] values)
    {
        var traces = Enum.GetValues<TraceShape>().Select(shape => new Trace("", values, 0, shape) { Low = values });

        Assert.DoesNotMatch("NaN|Infinity", ChartDrawing.Draw(new Chart("", [.. traces])));
    }

    private static string Html(Page page)
    {
        using var stream = new MemoryStream();
        page.Save(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
