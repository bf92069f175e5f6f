using System.Collections.Concurrent;
using SvStream.Engine.Records;
using SvStream.Hosting;

namespace SvStream.Web.Store;

/// <summary>
/// The recent past of this instance's symbols, behind the routes and the metrics by symbol. The tick thread writes
/// it, and readers take what they want at their own pace, so that none of them has a queue.
/// </summary>
internal sealed class MarketStore : ISink
{
    public const int KeptEvents = 2000;
    private const int KeptRejects = 20;

    private readonly ConcurrentDictionary<string, SymbolHistory> _symbols = new();
    private readonly ConcurrentDictionary<string, BasketHistory> _baskets = new();
    private readonly Ring<Output> _events = new(KeptEvents);
    private readonly Ring<Reject> _rejects = new(KeptRejects);
    private readonly Lock _gate = new();

    // It starts from the clock, so that a browser's cached answer cannot pass for one of a later process.
    private long _revision = DateTime.UtcNow.Ticks;

    /// <summary>Rises with each change. Every change up to it can be seen.</summary>
    public long Revision => Volatile.Read(ref _revision);

    public IEnumerable<SymbolHistory> Symbols => _symbols.Select(pair => pair.Value);

    /// <summary>The baskets that have a covariance, in the order of their names.</summary>
    public IEnumerable<BasketHistory> Baskets => _baskets.Select(pair => pair.Value)
        .Where(basket => basket.Latest is not null)
        .OrderBy(basket => basket.Latest!.Basket, StringComparer.Ordinal);

    public IEnumerable<Alert> Firing => Symbols.SelectMany(history => history.Firing);

    public SymbolHistory? Find(string symbol) => _symbols.GetValueOrDefault(symbol);

    /// <summary>How many symbols have each <see cref="SymbolStatus"/>, by its number.</summary>
    public int[] CountByStatus()
    {
        var counts = new int[Enum.GetValues<SymbolStatus>().Length];
        foreach (var latest in Symbols.Select(history => history.Latest).OfType<Estimate>())
        {
            counts[(int)latest.Status]++;
        }

        return counts;
    }

    /// <summary>The kept alerts and calibrations after <paramref name="cursor"/>, which moves past them.</summary>
    public Output[] EventsAfter(ref long cursor)
    {
        lock (_gate)
        {
            var events = _events.Last(_events.Added - cursor);
            cursor = _events.Added;
            return events;
        }
    }

    /// <summary>The episodes that fire or ended lately: those that fire first, and then the newest.</summary>
    /// <returns>Each one's last record, and its first where that is still kept.</returns>
    public IEnumerable<(Alert Last, Alert? First)> Episodes()
    {
        long start = 0;
        var recent = EventsAfter(ref start).OfType<Alert>().Reverse().GroupBy(alert => alert.Id);
        var ended = recent.Where(records => records.First().State == AlertState.Resolved)
            .Select(records => (Last: records.First(), First: records.Skip(1).LastOrDefault()));
        return Firing.OrderByDescending(alert => alert.Time)
            .Select(alert => (Last: alert, First: (Alert?)alert))
            .Concat(ended)
            .DistinctBy(episode => episode.Last.Id);
    }

    public Reject[] Rejects()
    {
        lock (_gate)
        {
            return _rejects.Last();
        }
    }

    public void Accept(Output output)
    {
        Restore(output);
        switch (output)
        {
            case Alert or Calibration:
                Keep(_events, output);
                break;
            case Reject reject:
                Keep(_rejects, reject);
                break;
        }
    }

    public void Restore(Output output)
    {
        var revision = _revision + 1;
        switch (output)
        {
            case Estimate estimate:
                HistoryOf(estimate.Symbol).Add(estimate, revision);
                break;
            case Calibration calibration:
                HistoryOf(calibration.Symbol).Add(calibration, revision);
                break;
            case Alert alert:
                HistoryOf(alert.Symbol).Add(alert, revision);
                break;
            case Covariance covariance:
                BasketOf(covariance.Basket).Add(covariance, revision);
                break;
            case BasketCalibration { Accepted: true } calibration:
                BasketOf(calibration.Basket).InForce = calibration;
                break;
        }

        Volatile.Write(ref _revision, revision);
    }

    public void Forget(string symbol) => _symbols.TryRemove(symbol, out _);

    public void ForgetBasket(string basket) => _baskets.TryRemove(basket, out _);

    private BasketHistory BasketOf(string name) => _baskets.GetOrAdd(name, static _ => new BasketHistory());

    private SymbolHistory HistoryOf(string symbol) => _symbols.GetOrAdd(symbol, static name => new SymbolHistory(name));

    private void Keep<T>(Ring<T> ring, T item)
    {
        lock (_gate)
        {
            ring.Add(item);
        }
    }
}
