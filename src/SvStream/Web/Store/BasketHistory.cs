using SvStream.Engine.Records;

namespace SvStream.Web.Store;

/// <summary>What the charts need of a covariance record: the volatility of each member, and of the portfolio.</summary>
internal readonly record struct BasketBar(long Seq, DateTime? Time, float[] Volatility, double Portfolio);

/// <summary>One basket's recent past. The tick thread writes it, and any thread may read it.</summary>
internal sealed class BasketHistory
{
    private readonly Lock _gate = new();
    private Ring<BasketBar> _bars = new(SymbolHistory.KeptBars);

    public Covariance? Latest { get; private set; }

    public BasketCalibration? InForce { get; set; }

    /// <summary>The store's revision when <see cref="Latest"/> last changed.</summary>
    public long Revision { get; private set; }

    public void Add(Covariance record, long revision)
    {
        var volatility = Array.ConvertAll(record.Volatility, value => (float)value);
        lock (_gate)
        {
            _bars = Latest?.Seq == record.Seq - 1 ? _bars : new Ring<BasketBar>(SymbolHistory.KeptBars);
            _bars.Add(new BasketBar(record.Seq, record.Time, volatility, record.Portfolio?.Volatility ?? double.NaN));
            (Latest, Revision) = (record, revision);
        }
    }

    public (Covariance Latest, BasketBar[] Bars) Detail()
    {
        lock (_gate)
        {
            return (Latest!, _bars.Last());
        }
    }
}
