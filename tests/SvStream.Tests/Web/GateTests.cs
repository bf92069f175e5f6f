using System.Net;
using System.Net.Http.Headers;
using SvStream.Tests.Hosting;

namespace SvStream.Tests.Web;

public sealed class GateTests
{
    private static readonly string[] Guarded =
    [
        "/", "/assets/main.js", "/api/symbols", "/api/alerts", "/api/stream", "/ui/overview",
        "/openapi/v1.json", "/metrics",
    ];

    [Theory]
    [InlineData(null, HttpStatusCode.Unauthorized)]
    [InlineData("Bearer s3cre", HttpStatusCode.Unauthorized)]
    [InlineData("Basic !", HttpStatusCode.Unauthorized)]
    [InlineData("Bearer s3cret", HttpStatusCode.OK)]
    [InlineData("Basic YW55OnMzY3JldA==", HttpStatusCode.OK)]
    public async Task A_token_guards_everything_but_the_health_routes(string? authorization, HttpStatusCode expected)
    {
        await using var service = await ScriptedService.StartAsync(ScriptedService.AnyPort with { Token = "s3cret" });
        service.Http.DefaultRequestHeaders.Authorization =
            authorization is null ? null : AuthenticationHeaderValue.Parse(authorization);

        foreach (var route in Guarded)
        {
            Assert.Equal((route, expected), (route, await StatusAsync(service, route)));
        }

        Assert.Equal(HttpStatusCode.OK, await StatusAsync(service, "/healthz"));
        Assert.Equal(HttpStatusCode.OK, await StatusAsync(service, "/readyz"));
    }

    [Theory]
    [InlineData("localhost:9464", HttpStatusCode.OK)]
    [InlineData("[::1]:9464", HttpStatusCode.OK)]
    [InlineData("risk.example", HttpStatusCode.OK)]
    [InlineData("rebound.example", HttpStatusCode.Forbidden)]
    public async Task On_loopback_without_a_token_only_known_names_are_served(string host, HttpStatusCode expected)
    {
        var settings = ScriptedService.AnyPort with { PublicUrl = new Uri("https://risk.example/") };
        await using var service = await ScriptedService.StartAsync(settings);
        service.Http.DefaultRequestHeaders.Host = host;

        Assert.Equal(expected, await StatusAsync(service, "/api/symbols"));
        Assert.Equal(HttpStatusCode.OK, await StatusAsync(service, "/metrics"));
    }

    [Fact]
    public async Task A_service_that_is_not_ready_is_still_alive()
    {
        await using var service = await ScriptedService.StartAsync();

        await service.DoAsync(link => link.NotReady("waiting for the broker"));

        Assert.Equal(HttpStatusCode.ServiceUnavailable, await StatusAsync(service, "/readyz"));
        Assert.Equal(HttpStatusCode.OK, await StatusAsync(service, "/healthz"));
    }

    private static async Task<HttpStatusCode> StatusAsync(ScriptedService service, string route)
    {
        using var answer = await service.GetAsync(route);
        return answer.StatusCode;
    }
}
