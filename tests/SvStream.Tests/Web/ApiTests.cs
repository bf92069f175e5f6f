using System.Net;
using System.Text.Json;
using Microsoft.OpenApi;
using SvStream.Engine.Records;
using SvStream.Formats.Writing;
using SvStream.Tests.Hosting;

namespace SvStream.Tests.Web;

public sealed class ApiTests : IAsyncLifetime
{
    private ScriptedService _service = null!;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync() => _service = await ScriptedService.StartAsync();

    public ValueTask DisposeAsync() => _service.DisposeAsync();

    [Fact]
    public async Task The_list_holds_the_latest_estimates_in_the_topics_bytes()
    {
        Assert.Equal("[]", await _service.TextAsync("/api/symbols"));

        await _service.EmitAsync(Samples.Estimate("B"), Samples.Estimate("A"), Samples.Estimate("B", seq: 2));

        Assert.Equal(
            $"[{RecordJson.ToText(Samples.Estimate("A"))},{RecordJson.ToText(Samples.Estimate("B", seq: 2))}]",
            await _service.TextAsync("/api/symbols"));
    }

    [Theory]
    [InlineData("sort=-annualized", "BB AB CC AA")]
    [InlineData("sort=annualized", "CC AB BB AA")]
    [InlineData("sort=-symbol&offset=1&limit=2", "BB AB")]
    [InlineData("sort=-alerts", "CC AA AB BB")]
    [InlineData("search=b", "AB BB")]
    [InlineData("offset=2147483647", "")]
    public async Task The_list_is_searched_sorted_and_paged(string query, string expected)
    {
        await _service.EmitAsync(
            Samples.Estimate("AA") with { Annualized = double.NaN },
            Samples.Estimate("AB", annualized: 0.2),
            Samples.Estimate("BB", annualized: 0.3),
            Samples.Estimate("CC", annualized: 0.1),
            Samples.Firing("CC"));

        Assert.Equal(expected, Each(await _service.JsonAsync($"/api/symbols?{query}"), "symbol"));
    }

    [Theory]
    [InlineData("/api/symbols?sort=size", 400, "sort must be one of symbol, ")]
    [InlineData("/api/symbols?limit=-1", 400, "limit must be a whole number")]
    [InlineData("/api/alerts?state=open", 400, "state must be one of firing, resolved")]
    [InlineData("/api/stream?events=tick", 400, "events must be one of estimate, ")]
    [InlineData("/api/symbols/NONE", 404, "no estimate")]
    public async Task A_wrong_request_is_told_why(string route, int status, string detail)
    {
        using var answer = await _service.GetAsync(route);

        Assert.Equal(status, (int)answer.StatusCode);
        Assert.Contains(detail, await answer.Content.ReadAsStringAsync(Token));
    }

    [Fact]
    public async Task Any_name_has_a_route_of_its_own()
    {
        string[] names = ["BTC/USD", "BTC%2FUSD", "<img src=x onerror=alert(1)>", "a b+c?d#e", "日経225", "a\\b\n"];
        await _service.EmitAsync(names.Select(name => Samples.Estimate(name)));

        foreach (var name in names)
        {
            var symbol = await _service.JsonAsync($"/api/symbols/{Uri.EscapeDataString(name)}");
            Assert.Equal(name, symbol.GetProperty("symbol").GetString());
        }

        Assert.Equal("BTC/USD", (await _service.JsonAsync("/api/symbols/BTC/USD")).GetProperty("symbol").GetString());
    }

    [Fact]
    public async Task A_symbol_has_its_last_bars_with_the_risk_foreseen_and_the_coverage_of_many_more()
    {
        await _service.EmitAsync(Enumerable.Range(1, 1200).Select(seq => Samples.Estimate("A", seq) with
        {
            Forecasts = [new(5, 1, 1, 1), new(1, 1, seq, 1)],
        }));

        var symbol = await _service.JsonAsync("/api/symbols/A");

        var history = symbol.GetProperty("history");
        Assert.Equal(string.Join(' ', Enumerable.Range(901, 300)), Each(history, "seq"));
        Assert.Equal(string.Join(' ', Enumerable.Range(900, 300)), Each(history, "valueAtRisk"));
        Assert.Equal(Samples.Estimate("A", 901).Close, history[0].GetProperty("close").GetDouble());
        Assert.Equal(
            """{"n":1000,"hits":10,"hitRate":0.01,"pitHistogram":[100,100,100,100,100,100,100,100,100,100]}""",
            symbol.GetProperty("coverage").GetRawText());
    }

    [Fact]
    public async Task A_restored_symbol_shows_its_parameters_before_its_next_bar()
    {
        await _service.DoAsync(link => link.Restore(Samples.Estimate("A", seq: 900)));

        Assert.Contains(
            """
            "model":"t","parameters":{"mu":-14,"phi":0.97,"sigma":0.2,"nu":8},"inForce":null,
            """,
            await _service.TextAsync("/api/symbols/A"));
        Assert.Equal(0, await _service.MetricAsync("svstream_bars_total"));
    }

    [Fact]
    public async Task A_symbol_that_has_not_changed_is_not_sent_again()
    {
        await _service.EmitAsync(Samples.Estimate("A"));
        using var first = await _service.GetAsync("/api/symbols/A");
        _service.Http.DefaultRequestHeaders.IfNoneMatch.Add(first.Headers.ETag!);

        using var same = await _service.GetAsync("/api/symbols/A");
        await _service.EmitAsync(Samples.Firing("A"));
        using var changed = await _service.GetAsync("/api/symbols/A");

        Assert.Equal((HttpStatusCode.NotModified, HttpStatusCode.OK), (same.StatusCode, changed.StatusCode));
    }

    [Fact]
    public async Task Each_episode_is_listed_once_and_a_symbol_that_left_fires_no_more()
    {
        var (a, b) = (Samples.Firing("A"), Samples.Firing("B"));
        await _service.EmitAsync(a, b, a.Resolved(), Samples.Firing("C"), Samples.Estimate("C"));

        await _service.DoAsync(link => link.Forget("C"));

        var alerts = await _service.JsonAsync("/api/alerts");
        Assert.Equal(("B A", "firing resolved"), (Each(alerts, "symbol"), Each(alerts, "state")));
        Assert.Equal("B", Each(await _service.JsonAsync("/api/alerts?state=firing"), "symbol"));
        Assert.Equal("A", Each(await _service.JsonAsync("/api/alerts?symbol=A"), "symbol"));
        Assert.Equal("[]", await _service.TextAsync("/api/symbols"));
    }

    [Fact]
    public async Task A_basket_is_listed_until_it_leaves_whatever_becomes_of_a_symbol_of_its_name()
    {
        await _service.EmitAsync(Samples.Covariance("A"), Samples.Covariance("A", seq: 2), Samples.Covariance("B"));

        await _service.DoAsync(link => link.Forget("A"));
        await _service.DoAsync(link => link.ForgetBasket("B"));

        var latest = RecordJson.ToText(Samples.Covariance("A", seq: 2));
        Assert.Equal($"[{latest}]", await _service.TextAsync("/api/baskets"));
    }

    [Fact]
    public async Task The_description_is_valid_OpenAPI_and_every_route_in_it_answers_as_described()
    {
        await _service.EmitAsync(
            Samples.Estimate("A"),
            Samples.Calibration("A"),
            new Calibration("A", 2, null, false, "the window is flat", 1),
            Samples.Estimate("A", seq: 2),
            Samples.Covariance("pair"),
            Samples.Firing("A"));

        var description = await _service.JsonAsync("/openapi/v1.json");

        var read = OpenApiDocument.Parse(description.GetRawText(), "json");
        Assert.Empty(read.Diagnostic!.Errors);
        Assert.Empty(read.Diagnostic.Warnings);
        foreach (var path in description.GetProperty("paths").EnumerateObject())
        {
            using var answer = await _service.GetAsync(path.Name.Replace("{symbol}", "A"));
            var responses = path.Value.GetProperty("get").GetProperty("responses");
            var content =
                responses.GetProperty($"{(int)answer.StatusCode}").GetProperty("content").EnumerateObject().Single();
            Assert.Equal(content.Name, answer.Content.Headers.ContentType?.MediaType);
            if (content.Name == "application/json")
            {
                var body = JsonElement.Parse(await answer.Content.ReadAsStringAsync(Token));
                Schemas.Check(description, content.Value.GetProperty("schema").GetRawText(), body);
            }
        }
    }

    private static string Each(JsonElement array, string field) =>
        string.Join(' ', array.EnumerateArray().Select(item => item.GetProperty(field)));
}
