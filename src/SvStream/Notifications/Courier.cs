using System.Buffers;
using System.Diagnostics;
using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Threading.Channels;
using Prometheus;
using Serilog;
using SvStream.Engine.Records;
using SvStream.Formats.Writing;

namespace SvStream.Notifications;

/// <summary>Carries alerts to one receiver in order, with retries, from a bounded queue of its own.</summary>
internal sealed class Courier : IAsyncDisposable
{
    private readonly Receiver _receiver;
    private readonly DeliveryPolicy _policy;
    private readonly ILogger _log;
    private readonly Counter.Child _sent;
    private readonly Counter.Child _dropped;
    private readonly Counter.Child _failures;
    private readonly Channel<(Alert Alert, long Queued)> _queue;
    private readonly HttpClient _http;
    private readonly CancellationTokenSource _abandon = new();
    private readonly Task _work;
    private int _inHand;

    public Courier(Receiver receiver, DeliveryPolicy policy, IMetricFactory metrics, ILogger log)
    {
        (_receiver, _policy, _log) = (receiver, policy, log);
        var outcomes = metrics.CreateCounter(
            "svstream_notifications_total", "Alerts delivered or given up on.", ["receiver", "outcome"]);
        _sent = outcomes.WithLabels(receiver.Kind, "sent");
        _dropped = outcomes.WithLabels(receiver.Kind, "dropped");
        _failures = metrics
            .CreateCounter("svstream_notification_failures_total", "Requests to a receiver that failed.", ["receiver"])
            .WithLabels(receiver.Kind);
        _queue = Channel.CreateBounded<(Alert, long)>(
            new BoundedChannelOptions(policy.Capacity) { FullMode = BoundedChannelFullMode.DropOldest },
            _ => _dropped.Inc());
        _http = Connect(receiver.Address, policy.Timeout);
        _work = Task.Run(WorkAsync);
    }

    public bool IsIdle => _queue.Reader.Count == 0 && Volatile.Read(ref _inHand) == 0;

    private string Name => _receiver.ToString();

    /// <summary>Queues an alert, without ever waiting.</summary>
    public void Send(Alert alert) => _queue.Writer.TryWrite((alert, Stopwatch.GetTimestamp()));

    public async ValueTask DisposeAsync()
    {
        _queue.Writer.TryComplete();
        _abandon.CancelAfter(_policy.Drain);
        await _work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!IsIdle)
        {
            _log.Warning("Stopped with {Count} alerts not sent to {Receiver:l}", _queue.Reader.Count + _inHand, Name);
        }

        _http.Dispose();
        _abandon.Dispose();
    }

    private static HttpClient Connect(Uri address, TimeSpan timeout)
    {
        // A redirect would turn the POST into a GET, which succeeds and delivers nothing.
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            PooledConnectionLifetime = TimeSpan.FromMinutes(2),
            UseProxy = !address.IsLoopback,
        };
        var http = new HttpClient(handler) { Timeout = timeout };
        http.DefaultRequestHeaders.UserAgent.ParseAdd("svstream");
        if (address.UserInfo.Length > 0)
        {
            var login = Encoding.UTF8.GetBytes(Uri.UnescapeDataString(address.UserInfo));
            http.DefaultRequestHeaders.Authorization = new("Basic", Convert.ToBase64String(login));
        }

        return http;
    }

    private async Task WorkAsync()
    {
        while (await _queue.Reader.WaitToReadAsync(_abandon.Token))
        {
            List<(Alert Alert, long Queued)> batch = [];
            while (batch.Count < _receiver.BatchSize && _queue.Reader.TryRead(out var next))
            {
                batch.Add(next);
                Volatile.Write(ref _inHand, batch.Count);
            }

            await DeliverAsync(batch);
            Volatile.Write(ref _inHand, 0);
        }
    }

    private async Task DeliverAsync(List<(Alert Alert, long Queued)> batch)
    {
        var pause = _policy.FirstPause;
        for (var attempt = 1; ; attempt++)
        {
            _dropped.Inc(batch.RemoveAll(each => Stopwatch.GetElapsedTime(each.Queued) > _policy.Expiry));
            if (batch.Count == 0)
            {
                return;
            }

            if (await PostAsync([.. batch.Select(each => each.Alert)]) is not { } failure)
            {
                _sent.Inc(batch.Count);
                if (attempt > 1)
                {
                    _log.Information("Alerts reach {Receiver:l} again", Name);
                }

                return;
            }

            _failures.Inc();
            if (failure.Final)
            {
                _dropped.Inc(batch.Count);
                _log.Error("Dropped {Count} alerts for {Receiver:l}: {Cause:l}", batch.Count, Name, failure.Cause);
                return;
            }

            if (attempt == 1)
            {
                _log.Warning("Cannot send alerts to {Receiver:l}, and will retry: {Cause:l}", Name, failure.Cause);
            }

            var asked = Math.Clamp(failure.RetryAfter.Ticks, 0, _policy.Expiry.Ticks);
            await Task.Delay(TimeSpan.FromTicks(Math.Max(pause.Ticks, asked)), _abandon.Token);
            pause = TimeSpan.FromTicks(Math.Min(2 * pause.Ticks, _policy.LongestPause.Ticks));
        }
    }

    private async Task<Failure?> PostAsync(IReadOnlyList<Alert> alerts)
    {
        try
        {
            using var request = Request(alerts);
            using var answer = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, _abandon.Token);
            var passing = answer.StatusCode
                is HttpStatusCode.RequestTimeout or HttpStatusCode.TooManyRequests or >= (HttpStatusCode)500;
            return answer.IsSuccessStatusCode
                ? null
                : new Failure($"HTTP {(int)answer.StatusCode}", !passing, answer.Headers.RetryAfter?.Delta ?? default);
        }
        catch (HttpRequestException error)
        {
            return new Failure(error.GetBaseException().Message);
        }
        catch (OperationCanceledException) when (!_abandon.IsCancellationRequested)
        {
            return new Failure($"no answer in {_policy.Timeout.TotalSeconds} s");
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // An alert that cannot be put into a request must not end the delivery of all that follow.
            return new Failure(error.GetType().Name, Final: true);
        }
    }

    private HttpRequestMessage Request(IReadOnlyList<Alert> alerts)
    {
        var body = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(body, RecordJson.Options))
        {
            _receiver.Write(alerts, json);
        }

        var content = new ReadOnlyMemoryContent(body.WrittenMemory);
        content.Headers.ContentType = new MediaTypeHeaderValue("application/json");
        return new HttpRequestMessage(HttpMethod.Post, _receiver.Address) { Content = content };
    }

    private sealed record Failure(string Cause, bool Final = false, TimeSpan RetryAfter = default);
}
