using System.Runtime.InteropServices;
using Microsoft.AspNetCore.Builder;
using Serilog;
using Serilog.Core;
using SvStream.Telemetry;
using SvStream.Web;

namespace SvStream.Hosting;

/// <summary>What <c>demo</c> and <c>serve</c> share: a source's loop, its sinks, and the routes that show them.</summary>
internal sealed class Service : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly Vitals _vitals = new();
    private readonly Logger _log;
    private WebApplication? _web;

    private Service(ILogger log) => _log = Logs.WithoutBlocking(log);

    /// <summary>Where the routes listen, with the port that was taken.</summary>
    public Uri Address => new(_web!.Urls.Single());

    /// <summary>Ends when the loop has, and fails as the loop did.</summary>
    public Task Completion { get; private set; } = Task.CompletedTask;

    /// <summary>Runs until the loop ends, asking it to at SIGTERM, Ctrl-C or <paramref name="stop"/>.</summary>
    /// <exception cref="FaultException">The port is taken, or the loop failed.</exception>
    public static async Task RunAsync(
        ServiceSettings settings, ILogger log, Action<ServiceLink, CancellationToken> loop, CancellationToken stop)
    {
        using var signalled = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var signals = 0;
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
        await using var service = await StartAsync(settings, log, loop);
        await using var stopping = signalled.Token.Register(service.Stop);
        await service.Completion;

        void OnSignal(PosixSignalContext signal)
        {
            // A second signal ends the process at once, as whoever sent it is tired of waiting.
            signal.Cancel = Interlocked.Increment(ref signals) == 1;
            signalled.Cancel();
        }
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

    /// <summary>Stops the loop and waits for it, and then closes the routes and flushes the log.</summary>
    public async ValueTask DisposeAsync()
    {
        Stop();
        await Completion.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_web is not null)
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(2));
            await _web.StopAsync(patience.Token);
            await _web.DisposeAsync();
        }

        await _log.DisposeAsync();
        _stop.Dispose();
    }

    private async Task StartAsync(ServiceSettings settings, Action<ServiceLink, CancellationToken> loop)
    {
        var metrics = new ServiceMetrics(_vitals);
        var link = new ServiceLink(_log, _vitals, metrics, [metrics]);
        _web = await WebServer.StartAsync(settings, _vitals, metrics);
        _log.Information("The dashboard is at {Address:l}", Address.ToString());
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
