using System.Globalization;
using System.Net;
using System.Text;
using SvStream.Commands;

namespace SvStream.Reports;

/// <summary>One HTML file that needs no other, and runs no script. Every string given to it is plain text.</summary>
internal sealed class Page(string title, string subtitle)
{
    private readonly StringBuilder _body = new();
    private readonly List<string> _sections = [];

    public static string Escape(string text) => WebUtility.HtmlEncode(Printable.Line(text));

    /// <summary>Starts a section, such as one symbol's. Several get a list of contents.</summary>
    public void Section(string heading)
    {
        _sections.Add(heading);
        _body.Append(CultureInfo.InvariantCulture, $"<h2 id=\"s{_sections.Count}\">{Escape(heading)}</h2>\n");
    }

    public void Paragraph(string text) => Element("p", text);

    /// <summary>A row of headline figures.</summary>
    public void Cards(params IEnumerable<(string Label, string Value)> cards)
    {
        _body.Append("<dl class=\"cards\">\n");
        foreach (var (label, value) in cards)
        {
            _body.Append("<div>");
            Element("dt", label);
            Element("dd", value);
            _body.Append("</div>");
        }

        _body.Append("</dl>\n");
    }

    public void Table(ResultTable table)
    {
        _body.Append("<figure>\n");
        Element("h3", table.Title);
        _body.Append("<div class=\"scroll\"><table>\n<thead><tr>");
        table.Columns.ToList().ForEach(column => Element("th", column));
        _body.Append("</tr></thead>\n<tbody>\n");
        foreach (var (index, row) in table.Rows.Index())
        {
            _body.Append(index == table.Stressed ? "<tr class=\"stressed\">" : "<tr>");
            Array.ForEach(row, cell => Element("td", cell));
            _body.Append("</tr>\n");
        }

        _body.Append("</tbody></table></div>\n");
        Element("figcaption", string.Join(' ', table.Notes));
        _body.Append("</figure>\n");
    }

    public void Chart(Chart chart)
    {
        _body.Append(chart.Half ? "<figure class=\"half\">\n" : "<figure>\n");
        Element("h3", chart.Title);
        _body.Append(ChartDrawing.Draw(chart));
        Element("figcaption", chart.Note);
        _body.Append("</figure>\n");
    }

    public void Save(Stream stream)
    {
        using var style = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("report.css")!);
        using var writer = new StreamWriter(stream, leaveOpen: true);
        var links = _sections.Select((heading, index) => $"<a href=\"#s{index + 1}\">{Escape(heading)}</a>");
        writer.Write($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Escape(title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <header>
            <h1>{Escape(title)}</h1>
            <p>{Escape(subtitle)}</p>
            <nav>{(_sections.Count > 1 ? string.Join('\n', links) : "")}</nav>
            </header>
            <main>
            {_body}</main>
            </body>
            </html>

            """);
    }

    private void Element(string tag, string text)
    {
        if (text.Length > 0 || tag is "td" or "th")
        {
            _body.Append('<').Append(tag).Append('>').Append(Escape(text)).Append("</").Append(tag).Append('>');
        }
    }
}
