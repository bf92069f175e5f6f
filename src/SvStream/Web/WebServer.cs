using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Prometheus;
using Serilog;
using SvStream.Hosting;
using SvStream.Telemetry;
using SvStream.Web.Routes;
using SvStream.Web.Store;

namespace SvStream.Web;

/// <summary>The HTTP side of the service.</summary>
internal static class WebServer
{
    public static async Task<WebApplication> StartAsync(
        ServiceSettings settings, Vitals vitals, ServiceMetrics metrics, MarketStore store, ILogger log)
    {
        // The empty builder reads no ASPNETCORE_* variable and no appsettings.json from the working directory.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Listen(settings.Http);
        });
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, NoSignals>();
        builder.Services.AddSingleton(_ => new Health(vitals, metrics, store));
        var app = builder.Build();
        var health = app.Services.GetRequiredService<Health>();
        var api = new ApiRoutes(store);
        app.Use(new Gate(settings, log).PassAsync);
        api.Map(app);
        new DashboardRoutes(store, health, api).Map(app);
        Assets.Map(app);
        app.MapGet("/api/stream", new EventStream(store, health, app.Lifetime.ApplicationStopping).ServeAsync);
        app.MapMethods("/healthz", ["GET", "HEAD"], () => "ok\n");
        app.MapMethods("/readyz", ["GET", "HEAD"], () => vitals.Waiting is { } why
            ? Results.Text($"{why}\n", statusCode: StatusCodes.Status503ServiceUnavailable)
            : Results.Text("ok\n"));
        app.MapMetrics("/metrics", metrics.Registry);
        try
        {
            await app.StartAsync();
            return app;
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await app.DisposeAsync();
            var cause = error.GetBaseException().Message.ToLowerInvariant();
            throw new FaultException($"cannot listen on {settings.Http}: {cause}; choose another with --http", error);
        }
    }

    /// <summary>The command takes the signals, so that the routes answer until the source has drained.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
