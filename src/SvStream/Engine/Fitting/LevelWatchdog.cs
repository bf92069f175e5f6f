using SvStream.Engine.Filtering;
using SvStream.Engine.State;

namespace SvStream.Engine.Fitting;

/// <summary>
/// Notices when volatility has doubled or halved under parameters that cannot follow. A window without clustering fits
/// a sigma or a phi near zero, and such a filter would report the old level until the next fit.
/// </summary>
internal sealed class LevelWatchdog
{
    /// <summary>Sigma / (1 − phi) is how far a lasting push moves the log variance. Markets give 4 or more.</summary>
    private const double LeastReach = 1.5;

    /// <summary>With less, a filter takes dozens of bars to double, however far it could go.</summary>
    private const double LeastSigma = 0.08;

    /// <summary>A false alarm about once in 100,000 bars.</summary>
    private const double Threshold = 10;

    private readonly ScaleCusum _doubled = new(2, Threshold);
    private readonly ScaleCusum _halved = new(0.5, Threshold);

    /// <summary>How many of the latest returns are at another level; 0 while the filter keeps up.</summary>
    public long Outrun => _doubled.Alarms ? _doubled.Bars : _halved.Alarms ? _halved.Bars : 0;

    /// <summary>Takes a return, scaled to one average bar, that the tracker has filtered.</summary>
    public void Add(double y, Tracker tracker)
    {
        if (tracker.Model.Sigma < Math.Max(LeastSigma, LeastReach * (1 - tracker.Model.Phi)))
        {
            _doubled.Add(y, tracker.NextVariance);
            _halved.Add(y, tracker.NextVariance);
        }
        else
        {
            _doubled.Reset();
            _halved.Reset();
        }
    }

    public void Transfer(StateCodec state)
    {
        _doubled.Transfer(state);
        _halved.Transfer(state);
    }
}
