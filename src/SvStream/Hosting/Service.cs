using System.Net;
using Microsoft.AspNetCore.Builder;
using Serilog;
using Serilog.Core;
using SvStream.Notifications;
using SvStream.Telemetry;
using SvStream.Web;
using SvStream.Web.Store;

namespace SvStream.Hosting;

/// <summary>What <c>demo</c> and <c>serve</c> share: a source's loop, its sinks and the routes.</summary>
internal sealed class Service : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource _stop = new();
    private readonly Vitals _vitals = new();
    private readonly Logger _log;
    private WebApplication? _web;
    private Notifier? _notifier;

    private Service(ILogger log) => _log = Logs.WithoutBlocking(log);

    /// <summary>Where the routes listen, with the port that was taken.</summary>
    public Uri Address => new(_web!.Urls.Single());

    /// <summary>Ends when the loop has, and fails as the loop did.</summary>
    public Task Completion { get; private set; } = Task.CompletedTask;

    /// <summary>Runs until the loop ends, which <paramref name="stop"/> asks it to do.</summary>
    /// <exception cref="FaultException">The port is taken, or the loop failed.</exception>
    public static async Task RunAsync(
        ServiceSettings settings, ILogger log, Action<ServiceLink, CancellationToken> loop, CancellationToken stop)
    {
        await using var service = await StartAsync(settings, log, loop);
        await using var stopping = stop.Register(service.Stop);
        await service.Completion;
    }

    /// <summary>Listens, and then starts the loop on a thread of its own.</summary>
    public static async Task<Service> StartAsync(
        ServiceSettings settings, ILogger log, Action<ServiceLink, CancellationToken> loop)
    {
        var service = new Service(log);
        try
        {
            await service.StartAsync(settings, loop);
            return service;
        }
        catch
        {
            await service.DisposeAsync();
            throw;
        }
    }

    /// <summary>Stops the loop and waits for it, and then sends the last alerts and closes the routes.</summary>
    public async ValueTask DisposeAsync()
    {
        Stop();
        await Completion.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_notifier is not null)
        {
            await _notifier.DisposeAsync();
        }

        if (_web is not null)
        {
            using var patience = new CancellationTokenSource(Patience);
            await _web.StopAsync(patience.Token);
            await _web.DisposeAsync();
        }

        // A reader of standard error that has stalled must not keep the process from ending.
        await Task.Run(_log.Dispose).WaitAsync(Patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
    }

    /// <summary>A link to 0.0.0.0 would lead nowhere.</summary>
    private static Uri Reachable(Uri address) =>
        address.Host is "0.0.0.0" or "[::]" ? new UriBuilder(address) { Host = Dns.GetHostName() }.Uri : address;

    private async Task StartAsync(ServiceSettings settings, Action<ServiceLink, CancellationToken> loop)
    {
        var metrics = new ServiceMetrics(_vitals);
        var store = new MarketStore();
        var bySymbol = new SymbolMetrics(metrics.Factory, store, settings.Limits.SymbolMetrics);
        metrics.Registry.AddBeforeCollectCallback(bySymbol.Collect);
        _web = await WebServer.StartAsync(settings, _vitals, metrics, store, _log);
        _log.Information("The dashboard is at {Address:l}", Address.ToString());
        if (settings.Token is null && !IPAddress.IsLoopback(settings.Http.Address))
        {
            _log.Warning("Whoever can reach this port can read it; set SVSTREAM_TOKEN to guard it");
        }

        var root = (settings.PublicUrl ?? Reachable(Address)).GetLeftPart(UriPartial.Path).TrimEnd('/');
        Uri PageOf(string symbol) => new($"{root}/#/symbol/{Uri.EscapeDataString(symbol)}");
        _notifier = new Notifier(settings, PageOf, _vitals, metrics.Factory, _log);
        ISink[] sinks = [metrics, store, _notifier.Episodes, new EventLog(_log)];
        var link = new ServiceLink(_log, _vitals, metrics, sinks) { Address = Address };
        Completion = Task.Factory.StartNew(
            () => Run(loop, link), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private void Run(Action<ServiceLink, CancellationToken> loop, ServiceLink link)
    {
        Thread.CurrentThread.Name = "ticks";
        try
        {
            loop(link, _stop.Token);
        }
        catch (OperationCanceledException) when (_stop.IsCancellationRequested)
        {
            // Leaving by the token is a clean stop.
        }
        catch (Exception error) when (error is not (FaultException or UsageException))
        {
            _log.Debug(error, "The stream failed");
            throw new FaultException($"the stream failed: {error.Message} ({error.GetType().Name})", error);
        }
    }

    private void Stop()
    {
        if (!_stop.IsCancellationRequested && !Completion.IsCompleted)
        {
            _log.Information("Stopping");
        }

        _vitals.Waiting = "stopping";
        _stop.Cancel();
    }
}
