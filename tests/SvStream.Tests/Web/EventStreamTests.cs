using System.Net;
using System.Net.ServerSentEvents;
using System.Text.Json;
using SvStream.Formats.Writing;
using SvStream.Tests.Hosting;
using SvStream.Web.Routes;

namespace SvStream.Tests.Web;

public sealed class EventStreamTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_reader_gets_the_present_state_and_then_the_news_of_its_symbols()
    {
        await using var service = await ScriptedService.StartAsync();
        var spike = Samples.Firing("A");
        await service.EmitAsync(Samples.Estimate("A"), Samples.Estimate("B"), spike);

        await using var events = await OpenAsync(service, "symbol=A&events=estimate,covariance,alert");
        Assert.Equal(("estimate", RecordJson.ToText(Samples.Estimate("A"))), await NextAsync(events));
        Assert.Equal(("alert", RecordJson.ToText(spike)), await NextAsync(events));

        await service.EmitAsync(Samples.Firing("B"), Samples.Calibration("A"), spike.Resolved());
        Assert.Equal(("alert", RecordJson.ToText(spike.Resolved())), await NextAsync(events));
        await service.EmitAsync(Samples.Estimate("A", seq: 2));
        Assert.Equal(("estimate", RecordJson.ToText(Samples.Estimate("A", seq: 2))), await NextAsync(events));
        await service.EmitAsync(Samples.Covariance("B"), Samples.Covariance("A"));
        Assert.Equal(("covariance", RecordJson.ToText(Samples.Covariance("A"))), await NextAsync(events));
    }

    [Fact]
    public async Task The_health_event_counts_what_the_loop_reported()
    {
        await using var service = await ScriptedService.StartAsync();
        await service.EmitAsync(Samples.Estimate("A"), Samples.Reject());
        await service.DoAsync(link =>
        {
            link.CountTicks(7);
            link.Assign([3, 1]);
            link.ReportLag(3, 40);
            link.ReportLag(2, 1000);
        });

        await using var events = await OpenAsync(service, "events=health");
        var health = JsonElement.Parse((await NextAsync(events)).Data);

        var description = await service.JsonAsync("/openapi/v1.json");
        Schemas.Check(description, """{"$ref": "#/components/schemas/Health"}""", health);
        Assert.Contains(
            """
            "partitions":[{"partition":1,"lag":null},{"partition":3,"lag":40}],"lag":40,"ticks":7,
            """,
            health.GetRawText());
        Assert.Equal(1, health.GetProperty("rejects").GetProperty("malformed").GetInt32());
    }

    [Fact]
    public async Task Nothing_queues_for_a_reader_that_stalls_and_it_still_ends_on_the_latest_estimates()
    {
        const int Symbols = 1000;
        const int Bars = 300;
        await using var service = await ScriptedService.StartAsync();
        await using var events = await OpenAsync(service, "events=estimate");

        await service.EmitAsync(
            Enumerable.Range(0, Symbols * Bars).Select(i => Samples.Estimate($"S{i % Symbols}", 1 + i / Symbols)));

        var received = 0;
        for (HashSet<string> finished = []; finished.Count < Symbols; received++)
        {
            var estimate = JsonElement.Parse((await NextAsync(events)).Data);
            if (estimate.GetProperty("seq").GetInt32() == Bars)
            {
                finished.Add(estimate.GetProperty("symbol").GetString()!);
            }
        }

        // What the sockets' buffers hold, and one more round.
        Assert.InRange(received, Symbols, Symbols * Bars / 5);
    }

    [Fact]
    public async Task Readers_are_limited_and_one_that_vanishes_frees_its_place()
    {
        await using var service = await ScriptedService.StartAsync();
        var readers = await Task.WhenAll(
            Enumerable.Range(0, EventStream.MostReaders).Select(_ => service.GetAsync("/api/stream?events=alert")));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await StatusAsync());

        Array.ForEach(readers, reader => reader.Dispose());

        await Eventually.Holds(async () => await StatusAsync() == HttpStatusCode.OK);

        async Task<HttpStatusCode> StatusAsync()
        {
            using var answer = await service.GetAsync("/api/stream");
            return answer.StatusCode;
        }
    }

    [Fact]
    public async Task The_stream_ends_cleanly_when_the_service_stops()
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        StreamReader stream;
        await using (var service = await ScriptedService.StartAsync())
        {
            stream = new StreamReader(await http.GetStreamAsync(new Uri(service.Address, "/api/stream"), Token));
        }

        Assert.StartsWith("retry:", await stream.ReadToEndAsync(Token));
    }

    private static async Task<IAsyncEnumerator<SseItem<string>>> OpenAsync(ScriptedService service, string query) =>
        SseParser.Create(await service.Http.GetStreamAsync($"/api/stream?{query}", Token))
            .EnumerateAsync(Token)
            .GetAsyncEnumerator(Token);

    private static async Task<(string Name, string Data)> NextAsync(IAsyncEnumerator<SseItem<string>> events)
    {
        Assert.True(await events.MoveNextAsync().AsTask().WaitAsync(Eventually.Deadline, Token));
        return (events.Current.EventType, events.Current.Data);
    }
}
