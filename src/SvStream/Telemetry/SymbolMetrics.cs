using Prometheus;
using SvStream.Engine.Records;
using SvStream.Formats.Writing;
using SvStream.Web.Store;

namespace SvStream.Telemetry;

/// <summary>Reads the metrics about symbols off the store at each scrape, sparing the tick thread.</summary>
/// <param name="factory">Makes the metrics.</param>
/// <param name="store">The symbols.</param>
/// <param name="limit">How many symbols may have series. One that has them keeps them while it stays.</param>
internal sealed class SymbolMetrics(IMetricFactory factory, MarketStore store, int limit)
{
    /// <summary>With fewer returns, a hit rate of about 1% is mostly noise.</summary>
    private const int LeastJudged = 500;

    private readonly Lock _gate = new();
    private readonly HashSet<string> _shown = [];
    private readonly Gauge _symbols = factory.CreateGauge("svstream_symbols", "Symbols with an estimate.", ["status"]);
    private readonly Gauge _firing = factory.CreateGauge("svstream_alerts_firing", "Episodes that fire.", ["kind"]);

    private readonly Gauge _left = factory.CreateGauge(
        "svstream_symbols_without_metrics", "Symbols past the limit on those with series of their own.");

    private readonly (Gauge Gauge, Func<SymbolHistory, double> Read)[] _series =
    [
        (factory.CreateGauge("svstream_volatility", "Volatility of the latest bar's return.", ["symbol"]),
            history => history.Latest!.Volatility),
        (factory.CreateGauge("svstream_annualized_volatility", "Volatility a year; 0.2 is 20%.", ["symbol"]),
            history => history.Latest!.Annualized),
        (factory.CreateGauge("svstream_bar_timestamp_seconds", "End of the latest bar, in Unix time.", ["symbol"]),
            history => (history.Latest!.Time - DateTime.UnixEpoch)?.TotalSeconds ?? double.NaN),
        (factory.CreateGauge("svstream_hit_ratio", "Share of returns below their 99% value at risk.", ["symbol"]),
            history => history.Coverage() is { Count: >= LeastJudged } coverage ? coverage.HitRate : double.NaN),
    ];

    public void Collect()
    {
        lock (_gate)
        {
            var statuses = store.CountByStatus();
            foreach (var status in Enum.GetValues<SymbolStatus>())
            {
                _symbols.WithLabels(RecordNames.Of(status)).Set(statuses[(int)status]);
            }

            var firing = store.Firing.CountBy(alert => alert.Kind).ToDictionary();
            foreach (var kind in Enum.GetValues<AlertKind>())
            {
                _firing.WithLabels(RecordNames.Of(kind)).Set(firing.GetValueOrDefault(kind));
            }

            _shown.RemoveWhere(symbol => !Show(symbol));
            var newcomers = store.Symbols.Where(each => each.Latest is not null && !_shown.Contains(each.Symbol));
            foreach (var history in newcomers.Take(limit - _shown.Count))
            {
                _shown.Add(history.Symbol);
                Show(history.Symbol);
            }

            _left.Set(Math.Max(0, statuses.Sum() - _shown.Count));
        }
    }

    /// <summary>Sets a symbol's series, or removes them if it has left: prometheus-net would keep them.</summary>
    private bool Show(string symbol)
    {
        var history = store.Find(symbol);
        var present = history?.Latest is not null;
        foreach (var (gauge, read) in _series)
        {
            if (present && read(history!) is var value && double.IsFinite(value))
            {
                gauge.WithLabels(symbol).Set(value);
            }
            else
            {
                gauge.RemoveLabelled(symbol);
            }
        }

        return present;
    }
}
