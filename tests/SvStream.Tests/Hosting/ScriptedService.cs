using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Text.Json;
using Serilog;
using Serilog.Core;
using SvStream.Engine.Records;
using SvStream.Hosting;

namespace SvStream.Tests.Hosting;

/// <summary>The real service on a free port, with a loop that does what the test tells it.</summary>
internal sealed class ScriptedService : IAsyncDisposable
{
    private readonly BlockingCollection<Action<ServiceLink>> _script = [];
    private Service _service = null!;

    public static ServiceSettings AnyPort { get; } = new() { Http = new(IPAddress.Loopback, 0) };

    public Uri Address => _service.Address;

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false, MaxResponseDrainSize = 0 });

    /// <summary>Starts a service that is ready and live.</summary>
    public static async Task<ScriptedService> StartAsync(ServiceSettings? settings = null, ILogger? log = null)
    {
        var scripted = new ScriptedService();
        scripted._service = await Service.StartAsync(settings ?? AnyPort, log ?? Logger.None, scripted.Loop);
        scripted.Http.BaseAddress = scripted.Address;
        await scripted.DoAsync(link =>
        {
            link.Ready();
            link.Live = true;
        });
        return scripted;
    }

    /// <summary>Runs a step on the tick thread.</summary>
    public Task DoAsync(Action<ServiceLink> step)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _script.Add(link =>
        {
            step(link);
            done.SetResult();
        });
        return Task.WhenAny(done.Task, _service.Completion).Unwrap().WaitAsync(Eventually.Deadline);
    }

    public Task EmitAsync(params IEnumerable<Output> outputs) => DoAsync(link =>
    {
        foreach (var output in outputs)
        {
            link.Outputs.OnNext(output);
        }
    });

    public Task<HttpResponseMessage> GetAsync(string route) =>
        Http.GetAsync(route, HttpCompletionOption.ResponseHeadersRead, TestContext.Current.CancellationToken);

    public Task<string> TextAsync(string route) => Http.GetStringAsync(route, TestContext.Current.CancellationToken);

    public async Task<JsonElement> JsonAsync(string route) => JsonElement.Parse(await TextAsync(route));

    /// <summary>The value of a series, named with its labels as /metrics writes them, or null.</summary>
    public async Task<double?> MetricAsync(string series) => (await TextAsync("/metrics")).Split('\n')
        .Where(line => line.StartsWith(series + " ", StringComparison.Ordinal))
        .Select(line => (double?)double.Parse(line[series.Length..], CultureInfo.InvariantCulture))
        .SingleOrDefault();

    public async ValueTask DisposeAsync()
    {
        await _service.DisposeAsync();
        Http.Dispose();
        _script.Dispose();
    }

    private void Loop(ServiceLink link, CancellationToken stop)
    {
        foreach (var step in _script.GetConsumingEnumerable(stop))
        {
            step(link);
        }
    }
}
