using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using SvStream.Tests.Commands;

namespace SvStream.Tests.Kafka;

/// <summary><c>svstream serve</c> as a real process, on a test's cluster and a free port.</summary>
internal sealed partial class ServeProcess : IDisposable
{
    private static readonly HttpClient Http = new();

    private readonly Process _process;
    private readonly ConcurrentQueue<string> _log = [];

    public ServeProcess(Cluster cluster, params string[] flags)
        : this(cluster, [], flags)
    {
    }

    public ServeProcess(Cluster cluster, Dictionary<string, string> variables, params string[] flags)
    {
        if (!OperatingSystem.IsLinux())
        {
            Assert.Skip("These tests send Linux's signals.");
        }

        // The mock makes each rebalance last almost a whole session, so a short one saves much time.
        var isQuick = cluster.Mock is not null && !flags.Contains("group.protocol=consumer");
        string[] session = isQuick ? ["-X", "session.timeout.ms=3000", "-X", "heartbeat.interval.ms=300"] : [];
        string[] own = ["--group", cluster.Group, "--http", "127.0.0.1:0", "--save-every", "1s"];
        _process = new Cli { Variables = variables }.Start(["serve", .. cluster.Flags, .. own, .. session, .. flags]);
        _process.ErrorDataReceived += (_, line) => _log.Enqueue(line.Data ?? "");
        _process.BeginErrorReadLine();
    }

    public string Log => string.Join('\n', _log);

    public bool IsReady => Get("readyz").Status == HttpStatusCode.OK;

    /// <summary>Asks for a route. Before the service listens the status is 0.</summary>
    public (HttpStatusCode Status, string Body) Get(string route)
    {
        if (AddressPattern().Match(Log) is not { Success: true } address)
        {
            return (0, "");
        }

        using var request = new HttpRequestMessage(HttpMethod.Get, $"{address.Value}/{route}");
        using var response = Http.Send(request);
        using var body = new StreamReader(response.Content.ReadAsStream());
        return (response.StatusCode, body.ReadToEnd());
    }

    /// <summary>The sum of a metric's series.</summary>
    public double Metric(string name) => Get("metrics").Body.Split('\n')
        .Where(line => line.Split(' ', '{')[0] == name)
        .Sum(line => double.Parse(line[line.LastIndexOf(' ')..], System.Globalization.CultureInfo.InvariantCulture));

    /// <summary>Waits for a condition, and fails at once if the process ends.</summary>
    public Task Until(Func<bool> condition) => Patience.Until(
        () =>
        {
            Assert.False(_process.HasExited, Log);
            return condition();
        },
        () => Log);

    public Task UntilReady() => Until(() => IsReady);

    public Task UntilLogged(string text) => Until(() => Log.Contains(text, StringComparison.Ordinal));

    public void Pause() => Assert.Equal(0, Signal(_process.Id, 19));

    public void Resume() => Assert.Equal(0, Signal(_process.Id, 18));

    /// <summary>Sends SIGTERM, and asserts a clean exit.</summary>
    public async Task Stop()
    {
        Assert.Equal(0, Signal(_process.Id, 15));
        await Exits(0);
    }

    public async Task Exits(int code)
    {
        await Patience.Until(() => _process.HasExited, () => Log);
        await _process.WaitForExitAsync();
        Assert.True(_process.ExitCode == code, $"Exit code {_process.ExitCode}: {Log}");
        Assert.DoesNotContain("   at ", Log, StringComparison.Ordinal);
    }

    /// <summary>Sends SIGKILL.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit(Patience.Limit);
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Signal(int process, int signal);

    [GeneratedRegex(@"http://127\.0\.0\.1:\d+")]
    private static partial Regex AddressPattern();
}
