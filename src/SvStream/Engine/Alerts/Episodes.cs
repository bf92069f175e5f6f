using System.Globalization;
using SvStream.Engine.Records;
using SvStream.Engine.State;

namespace SvStream.Engine.Alerts;

/// <summary>A symbol's firing alerts, at most one of each kind. An episode fires once and resolves once.</summary>
internal sealed class Episodes(string symbol, Action<Output> emit)
{
    private readonly Alert?[] _firing = new Alert?[Enum.GetValues<AlertKind>().Length];

    public IReadOnlyList<Alert> Firing => [.. _firing.OfType<Alert>()];

    public Alert? this[AlertKind kind] => _firing[(int)kind];

    /// <summary>The id comes from the data alone, so a restart or a replay gives the same one.</summary>
    public void Fire(AlertKind kind, long seq, DateTime? time, double value, double threshold, FormattableString what)
    {
        // Silences are not tied to bars, and two can share a seq.
        var serial = kind == AlertKind.Stale && time is { } since ? new DateTimeOffset(since).ToUnixTimeSeconds() : seq;
        var id = string.Create(CultureInfo.InvariantCulture, $"{symbol}:{kind.ToString().ToLowerInvariant()}:{serial}");
        var alert = new Alert(id, symbol, seq, time, kind, AlertState.Firing, value, threshold, Say(what));
        _firing[(int)kind] = alert;
        emit(alert);
    }

    public void Resolve(AlertKind kind, long seq, DateTime? time, double value, FormattableString what)
    {
        if (_firing[(int)kind] is { } alert)
        {
            _firing[(int)kind] = null;
            var ended = alert with { Seq = seq, Time = time, State = AlertState.Resolved };
            emit(ended with { Value = value, Message = Say(what) });
        }
    }

    /// <summary>Forgets the episodes that fired unseen, so that none resolves without having been published.</summary>
    public void Clear() => Array.Clear(_firing);

    public void Transfer(StateCodec state)
    {
        for (var kind = 0; kind < _firing.Length; kind++)
        {
            if (state.Pass(_firing[kind] is not null))
            {
                var alert =
                    _firing[kind] ?? new Alert("", symbol, 0, null, (AlertKind)kind, AlertState.Firing, 0, 0, "");
                _firing[kind] = alert with
                {
                    Id = state.Pass(alert.Id),
                    Seq = state.Pass(alert.Seq),
                    Time = state.Pass(alert.Time),
                    Value = state.Pass(alert.Value),
                    Threshold = state.Pass(alert.Threshold),
                    Message = state.Pass(alert.Message),
                };
            }
        }
    }

    private string Say(FormattableString what) => $"{symbol}: {FormattableString.Invariant(what)}";
}
