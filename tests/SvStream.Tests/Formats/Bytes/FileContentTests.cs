using System.Text;
using SvStream.Engine;
using SvStream.Formats;

namespace SvStream.Tests.Formats.Bytes;

public class FileContentTests
{
    private static readonly byte[] Table =
        Encoding.UTF8.GetBytes($"price\n{string.Join('\n', Enumerable.Range(1, 50_000))}\n");

    [Theory]
    [InlineData(1252, "date;ticker;clôture", "NESTLÉ")]
    [InlineData(1251, "Дата;Тикер;Закрытие", "Сбер")]
    [InlineData(936, "日期;代码;收盘", "茅台")]
    [InlineData(932, "日付;ticker;終値", "トヨタ")]
    [InlineData(1200, "date;ticker;close", "É")]
    public void An_encoding_without_a_mark_is_known_by_the_header(int codePage, string header, string symbol)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);

        var reading = Reading.Of(encoding.GetBytes($"{header}\n2024-01-02;{symbol};1,5\n"));

        Assert.Equal((symbol, new Tick(new DateTime(2024, 1, 2), 1.5)), Assert.Single(reading.Ticks));
        Assert.Contains(encoding.WebName, reading.Told);
    }

    [Fact]
    public void A_stated_encoding_is_used()
    {
        var greek = CodePagesEncodingProvider.Instance.GetEncoding(1253)!;

        Assert.Equal(
            "ΟΠΑΠ",
            Reading.Of(greek.GetBytes("symbol,price\nΟΠΑΠ,1\n"), new ReadSettings { Encoding = greek }).Ticks[0].Symbol
        );
    }

    [Fact]
    public void A_gzip_cut_short_is_never_taken_for_whole() => Assert.Contains(
        "cut short", Assert.Throws<UsageException>(() => Reading.Of(Archives.Gzip(Table)[..^100])).Message);

    [Fact]
    public void A_zip_must_hold_one_file_apart_from_hidden_ones()
    {
        Assert.Equal(50_000, Reading.Of(Archives.Zip(("a/a.csv", Table), ("__MACOSX/a/._a.csv", [0]))).Ticks.Count);
        Assert.Contains(
            "2 files",
            Assert.Throws<UsageException>(() => Reading.Of(Archives.Zip(("a", Table), ("b", Table)))).Message);
    }

    [Theory]
    [InlineData("PAR1\0\0", "Parquet")]
    [InlineData("\0\0\0\0\0\0\0\0\u0001", "not text")]
    [InlineData("PK\u0003\u0004 and no more", "damaged")]
    public void Another_kind_of_file_is_named(string text, string kind) => Assert.Contains(kind, Reading.Refusal(text));

    [Fact]
    public void A_file_is_one_symbol_named_after_it() =>
        Assert.Equal(
            "BRK.B",
            Reading.Of(new MemoryStream(Archives.Gzip(Table)), path: "a/BRK.B.csv.gz").Ticks[0].Symbol);

    [Fact]
    public void A_workbook_is_read_from_its_long_sheet_or_the_one_that_is_named()
    {
        static string Text(string text) => $"<c t='inlineStr'><is><t>{text}</t></is></c>";
        static string Bar(int day) =>
            $"<row><c s='1'><v>{45292 + day}</v></c><c s='2'><v>0.5</v></c><c><v>{day}.125</v></c></row>";
        var book = Workbook(
            "<row><c><v>7</v></c></row>",
            $"<row>{Text("A \"title\"")}</row><row>{Text("Date")}{Text("Time")}{Text("Close")}</row>{Bar(1)}{Bar(2)}");

        Assert.Equal(
            [new Tick(new DateTime(2024, 1, 2, 12, 0, 0), 1.125), new Tick(new DateTime(2024, 1, 3, 12, 0, 0), 2.125)],
            Reading.Of(book).Ticks.Select(each => each.Tick));
        Assert.Equal([7], Reading.Of(book, new ReadSettings { Sheet = "s0" }).Prices);
        Assert.Contains(
            "only S0, S1",
            Assert.Throws<UsageException>(() => Reading.Of(book, new ReadSettings { Sheet = "x" })).Message);
    }

    /// <summary>The least that Office Open XML asks for. Style 1 is a date, and style 2 a time of day.</summary>
    private static byte[] Workbook(params string[] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Links = "xmlns='http://schemas.openxmlformats.org/package/2006/relationships'";
        const string Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        string Each(Func<int, string> write) => string.Concat(sheets.Select((_, index) => write(index)));
        (string Name, string Xml)[] parts =
        [
            ("[Content_Types].xml", "<Types xmlns='http://schemas.openxmlformats.org/package/2006/content-types'/>"),
            (
                "xl/workbook.xml",
                $"<workbook {Main} xmlns:r='{Office}'><sheets>"
                    + Each(index => $"<sheet name='S{index}' sheetId='{index + 1}' r:id='r{index}'/>")
                    + "</sheets></workbook>"),
            (
                "xl/_rels/workbook.xml.rels",
                $"<Relationships {Links}><Relationship Id='s' Type='{Office}/styles' Target='styles.xml'/>"
                    + Each(index => $"<Relationship Id='r{index}' Type='{Office}/worksheet' Target='s{index}.xml'/>")
                    + "</Relationships>"),
            (
                "xl/styles.xml",
                $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='21'/>"
                    + "</cellXfs></styleSheet>"),
            .. sheets.Select(
                (rows, index) => ($"xl/s{index}.xml", $"<worksheet {Main}><sheetData>{rows}</sheetData></worksheet>")),
        ];
        return Archives.Zip([.. parts.Select(part => (part.Name, Encoding.UTF8.GetBytes(part.Xml)))]);
    }
}
