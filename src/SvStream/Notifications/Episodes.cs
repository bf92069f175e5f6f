using System.Collections.Concurrent;
using SvStream.Engine.Records;
using SvStream.Hosting;
using SvStream.Telemetry;

namespace SvStream.Notifications;

/// <summary>An alert that people should hear of.</summary>
/// <param name="Alert">The start or the end of an episode.</param>
/// <param name="Repeat">Whether the episode was announced before a restart, or by the symbol's former owner.</param>
internal readonly record struct Notice(Alert Alert, bool Repeat);

/// <summary>
/// Decides which alerts reach people. An episode that starts in a backlog is held back, and goes out only if it still
/// fires when the stream is live. An episode's end goes out if its start did.
/// </summary>
internal sealed class Episodes(Vitals vitals, IObserver<Notice> notices) : ISink
{
    /// <summary>How long the stream must be live before the episodes of quiet symbols go out.</summary>
    public static readonly TimeSpan Settling = TimeSpan.FromSeconds(3);

    private readonly ConcurrentDictionary<string, List<Episode>> _bySymbol = new();
    private readonly Lock _gate = new();

    /// <summary>Visits the announced episodes that still fire. None can end meanwhile, and so be overtaken.</summary>
    public void ForEachFiring(Action<Alert> visit)
    {
        lock (_gate)
        {
            foreach (var episode in _bySymbol.Values.SelectMany(open => open).Where(each => each.Sent))
            {
                visit(episode.Alert);
            }
        }
    }

    public void Accept(Output output)
    {
        switch (output)
        {
            case Alert { State: AlertState.Firing } alert:
                Open(alert, restored: false);
                break;
            case Alert alert:
                Close(alert);
                break;
            case Estimate estimate when vitals.Live && _bySymbol.TryGetValue(estimate.Symbol, out var open):
                lock (_gate)
                {
                    open.ForEach(Send);
                }

                break;
        }
    }

    public void Restore(Output output)
    {
        if (output is Alert { State: AlertState.Firing } alert)
        {
            Open(alert, restored: true);
        }
    }

    public void Forget(string symbol) => _bySymbol.TryRemove(symbol, out _);

    /// <summary>Sends what has been held, with the stream live, for <paramref name="settling"/>. Any thread.</summary>
    public void Release(TimeSpan settling)
    {
        lock (_gate)
        {
            if (vitals.Live && vitals.LiveFor >= settling)
            {
                var cutoff = Environment.TickCount64 - settling.TotalMilliseconds;
                _bySymbol.Values.SelectMany(open => open).Where(each => each.Opened <= cutoff).ToList().ForEach(Send);
            }
        }
    }

    private void Open(Alert alert, bool restored)
    {
        lock (_gate)
        {
            var open = _bySymbol.GetOrAdd(alert.Symbol, _ => []);
            if (open.Exists(each => each.Alert.Id == alert.Id))
            {
                return;
            }

            // A symbol has one episode of a kind at a time, which bounds the list even if an end goes missing.
            open.RemoveAll(each => each.Alert.Kind == alert.Kind);
            open.Add(new Episode(alert, restored, Environment.TickCount64));
            if (vitals.Live && !restored)
            {
                Send(open[^1]);
            }
        }
    }

    private void Close(Alert alert)
    {
        lock (_gate)
        {
            if (!_bySymbol.TryGetValue(alert.Symbol, out var open)
                || open.Find(each => each.Alert.Id == alert.Id) is not { } episode)
            {
                return;
            }

            open.Remove(episode);
            if (open.Count == 0)
            {
                Forget(alert.Symbol);
            }

            if (episode.Sent || episode.Restored)
            {
                notices.OnNext(new Notice(alert, Repeat: false));
            }
        }
    }

    private void Send(Episode episode)
    {
        if (!episode.Sent)
        {
            episode.Sent = true;
            notices.OnNext(new Notice(episode.Alert, episode.Restored));
        }
    }

    private sealed record Episode(Alert Alert, bool Restored, long Opened)
    {
        public bool Sent { get; set; }
    }
}
