using SvStream.Engine;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;
using SvStream.Formats;
using SvStream.Formats.Mapping;

namespace SvStream.Tests.Formats.Json;

public class JsonFileTests
{
    private static readonly ReadSettings Small = new() { Limits = new Limits { MessageBytes = 100, Depth = 4 } };

    [Theory]
    [InlineData("{'time':1704153600,'price':1}\r\n\r\n# note\r\n{'time':1704240000,'price':2}", "")]
    [InlineData("[\n  {\n 'date': '2024-01-02',\n 'close': 1\n  },\n  {'date': '2024-01-03', 'close': 2}\n]\n", "")]
    [InlineData("{\n'time':1704153600,\n'price':1}\n{\n'time':1704240000,\n'price':2}", "")]
    [InlineData("[{'time':1704153600,'price':1}]\n[{'time':1704240000,'price':2}]\n", "")]
    [InlineData("{'historical':[{'date':'2024-01-03','close':2},{'date':'2024-01-02','close':1}],'symbol':'own'}", "")]
    [InlineData(
        "{'observations':[{'date':'2024-01-02','value':'1'},{'date':'2024-01-03','value':'2'},"
            + "{'date':'2024-01-04','value':'.'}]}",
        "")]
    [InlineData("{'at':1704153600000,'price':1}\n{'at':1704240000000,'price':2}", "")]
    [InlineData("```json\n// prices\n[{'time':1704153600,'price':1},\n{'time':1704240000,'price':2}]\n```", "")]
    [InlineData("[[1704153600000,'1'],[1704240000000,'2']]", "")]
    [InlineData("[[1704153600000,7,1],[1704240000000,7,2]]", "time=1,price=3")]
    [InlineData("[1704153600000,7,1]\n[1704240000000,7,2]", "time=1,price=3")]
    [InlineData("{'x':{'k':[[1704153600,7,1],[1704240000,7,2]]}}", "time=x.k.*.1,price=x.k.*.3")]
    public void These_files_all_hold_the_same_two_ticks(string text, string map)
    {
        var reading = Reading.Of(text.Replace('\'', '"'), new ReadSettings { Map = FieldMap.Parse(map) });

        Assert.Empty(reading.Rejects);
        Assert.Equal(
            [("own", new(new DateTime(2024, 1, 2), 1)), ("own", new(new DateTime(2024, 1, 3), 2))],
            reading.Ticks);
    }

    [Theory]
    [InlineData("{'result':{'X':[[1704153600,'7.1'],[1704240000,'7.2'],[1704326400,'7.3']],'last':1704326400}}")]
    [InlineData(
        "{'prices':[[1704153600,7.1],[1704240000,7.2],[1704326400,7.3]],'caps':[[1704153600,8],[1704240000,9]]}")]
    public void The_series_in_a_document_is_told_from_what_stands_beside_it(string text)
    {
        text = text.Replace('\'', '"');
        var refusal = Record.Exception(() => Reading.Of(text))?.Message ?? "";

        Assert.Equal([7.1, 7.2, 7.3], Reading.Of(text, Reading.Following(refusal)).Prices);
    }

    [Fact]
    public void A_document_of_columns_is_refused_as_such()
    {
        var days = Enumerable.Range(10, 20).ToList();

        Assert.Contains("as columns", Reading.Refusal($"{{\"close\":[{string.Join(',', days)}]}}"));
        Assert.Contains(
            "under their dates",
            Reading.Refusal($"{{\"Close\":{{{string.Join(',', days.Select(day => $"\"2024-01-{day}\":1"))}}}}}"));
    }

    [Fact]
    public void An_array_of_numbers_is_a_bare_column() =>
        Assert.Equal([1.5, 2, 3], Reading.Of("[1.5, 2,null,3]").Prices);

    [Fact]
    public void Bars_may_be_named_by_their_initials() =>
        Assert.Equal(
            ("AB", new Tick(new DateTime(2024, 1, 2), 3, 4, 1, 9)),
            Assert.Single(
                Reading.Of("""{"ticker":"AB","results":[{"v":9,"o":2,"c":3,"h":4,"l":1,"t":1704153600000}]}""").Ticks));

    [Theory]
    [InlineData("[", "]")]
    [InlineData("{\"symbol\":\"own\",\"data\":{\"ticks\":[", "]},\"count\":[5000]}")]
    public void A_file_may_be_one_line_far_longer_than_the_limit(string before, string after)
    {
        var elements = Enumerable.Range(1, 5000).Select(index => $"{{\"price\":{index},\"note\":\"]}}\\\"\"}}");

        var reading = Reading.Of(before + string.Join(',', elements) + after, Small);

        Assert.Empty(reading.Rejects);
        Assert.Equal(Enumerable.Range(1, 5000).Select(index => (double)index), reading.Prices);
    }

    [Theory]
    [InlineData("", "\n", "")]
    [InlineData("[", ",\n", "]")]
    public void A_bad_record_costs_no_other(string before, string between, string after)
    {
        string[] records =
        [
            """{"price":1}""", $$"""{"x":"{{new string('x', 200_000)}}"}""", """{"x":[[[[]]]]}""", """{"price":2,,}""",
            """{"type":"heartbeat"}""", """{"price":3}""",
        ];

        var reading = Reading.Of(before + string.Join(between, records) + after, Small);

        Assert.Equal([1, 3], reading.Prices);
        Assert.Equal(
            [
                (RejectReason.Limit, 2),
                (RejectReason.Limit, 3),
                (RejectReason.Malformed, 4),
                (RejectReason.Malformed, 5),
            ],
            reading.Rejects.Select(reject => (reject.Reason, reject.Origin.Position)));
    }

    [Theory]
    [InlineData("""[{"price":1},{"price":2""")]
    [InlineData("""[{"price":1},""")]
    [InlineData("ce\":7}\n{\"price\":1}\n")]
    public void A_file_cut_short_says_so_once(string text)
    {
        var reading = Reading.Of(text);

        Assert.Equal([1], reading.Prices);
        Assert.Single(reading.Rejects);
    }

    [Fact]
    public void A_record_without_the_time_or_symbol_that_others_have_is_rejected() =>
        Assert.Equal(
            ["there is no time", "there is no symbol"],
            Reading
                .Of(
                    "{\"symbol\":\"A\",\"time\":1704153600,\"price\":1}\n{\"symbol\":\"A\",\"price\":1}\n"
                        + "{\"time\":1704153601,\"price\":1}")
                .Rejects.Select(reject => reject.Message));

    [Theory]
    [InlineData("[]", "", "no records")]
    [InlineData("{oops", "", "line 1")]
    [InlineData("{\"error\":\"rate limit\"}", "", "no field holds prices; it has error")]
    [InlineData("{\"d\":{\"p\":1}}", "price=d.P", "no field 'd.P'; it has d.p")]
    [InlineData("{\"t\":1704153600,\"p\":1}", "price=p,time=T", "no field 'T'")]
    public void An_unusable_file_is_refused_with_its_cause(string text, string map, string cause) =>
        Assert.Contains(cause, Reading.Refusal(text, new ReadSettings { Map = FieldMap.Parse(map) }));
}
