using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using SvStream.Tests.Hosting;

namespace SvStream.Tests.Telemetry;

/// <summary>Prometheus or Alertmanager, running on a free port of loopback.</summary>
internal sealed class Daemon : IDisposable
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly ConcurrentQueue<string?> _log = new();
    private readonly Process _process;

    private Daemon(string program, string[] args)
    {
        using (var probe = new TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            Address = _http.BaseAddress = new Uri($"http://{probe.LocalEndpoint}");
        }

        var start = new ProcessStartInfo(program, [.. args, $"--web.listen-address={Address.Authority}"]);
        start.RedirectStandardError = true;
        _process = Process.Start(start)!;
        _process.ErrorDataReceived += (_, line) => _log.Enqueue(line.Data);
        _process.BeginErrorReadLine();
    }

    public Uri Address { get; }

    public static async Task<Daemon> StartAsync(string program, params string[] args)
    {
        var daemon = new Daemon(program, args);
        try
        {
            await Eventually.Holds(daemon.IsReadyAsync);
            return daemon;
        }
        catch
        {
            daemon.Dispose();
            throw;
        }
    }

    public async Task<JsonElement> GetAsync(string route) => JsonElement.Parse(await _http.GetStringAsync(route));

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        _http.Dispose();
    }

    private async Task<bool> IsReadyAsync()
    {
        Assert.False(_process.HasExited, string.Join('\n', _log));
        try
        {
            using var answer = await _http.GetAsync("/-/ready");
            return answer.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
