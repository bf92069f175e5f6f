using SvStream.Engine.Records;
using SvStream.Formats.Writing;

namespace SvStream.Web.Store;

/// <summary>A copy of all that is kept for a symbol. Lists run from old to new.</summary>
/// <param name="Latest">The estimate of the last of the bars.</param>
/// <param name="Bars">Consecutive bars.</param>
/// <param name="InForce">The calibration in force, as JSON.</param>
/// <param name="Calibrations">The latest decisions, as JSON.</param>
/// <param name="Alerts">The starts of the latest episodes.</param>
/// <param name="Firing">The episodes that have not ended.</param>
/// <param name="Coverage">How well the latest returns were foreseen.</param>
internal sealed record SymbolDetail(
    Estimate? Latest,
    PastBar[] Bars,
    byte[]? InForce,
    byte[][] Calibrations,
    Alert[] Alerts,
    Alert[] Firing,
    Coverage Coverage);

/// <summary>One symbol's recent past, in under 25 KiB. The tick thread writes it, and any thread may read it.</summary>
internal sealed class SymbolHistory(string symbol)
{
    public const int KeptBars = 300;
    public const int KeptCalibrations = 5;
    public const int KeptAlerts = 5;

    private readonly Lock _gate = new();
    private readonly Ring<byte[]> _calibrations = new(KeptCalibrations);
    private readonly Ring<Alert> _alerts = new(KeptAlerts);
    private readonly PitWindow _pits = new();
    private Ring<PastBar> _bars = new(KeptBars);
    private byte[]? _inForce;

    public string Symbol => symbol;

    public Estimate? Latest { get; private set; }

    /// <summary>Replaced as a whole, so that it can be read without the lock.</summary>
    public Alert[] Firing { get; private set; } = [];

    /// <summary>The store's revision when anything here last changed.</summary>
    public long Revision { get; private set; }

    /// <summary>The store's revision when <see cref="Latest"/> last changed.</summary>
    public long EstimateRevision { get; private set; }

    public void Add(Estimate estimate, long revision)
    {
        lock (_gate)
        {
            var previous = Latest?.Seq == estimate.Seq - 1 ? Latest : null;
            if (previous is null)
            {
                // Bars are numbered by their place, so a leap in seq starts the history anew.
                _bars = new Ring<PastBar>(KeptBars);
            }

            _bars.Add(new PastBar(estimate, previous));
            if (estimate.Status == SymbolStatus.Ok && double.IsFinite(estimate.Pit))
            {
                _pits.Add(estimate.Pit);
            }

            Latest = estimate;
            Revision = EstimateRevision = revision;
        }
    }

    public void Add(Calibration calibration, long revision)
    {
        // As JSON it takes less memory than as objects, and holds on to nothing of the fit.
        var json = RecordJson.ToBytes(calibration);
        lock (_gate)
        {
            _calibrations.Add(json);
            _inForce = calibration.Accepted ? json : _inForce;
            Revision = revision;
        }
    }

    public void Add(Alert alert, long revision)
    {
        lock (_gate)
        {
            if (alert.State == AlertState.Resolved)
            {
                Firing = [.. Firing.Where(open => open.Id != alert.Id)];
            }
            else if (!Firing.Any(open => open.Id == alert.Id))
            {
                Firing = [.. Firing.Where(open => open.Kind != alert.Kind), alert];
                _alerts.Add(alert);
            }

            Revision = revision;
        }
    }

    public Coverage Coverage()
    {
        lock (_gate)
        {
            return _pits.Summarize();
        }
    }

    public PastBar[] LastBars(int count)
    {
        lock (_gate)
        {
            return _bars.Last(count);
        }
    }

    /// <summary>The relative change of volatility over the last bars, or as many of them as there are.</summary>
    public double ChangeOver(int bars)
    {
        lock (_gate)
        {
            var last = _bars.Count - 1;
            return last < 1 ? double.NaN : _bars[last].Level / _bars[Math.Max(0, last - bars)].Level - 1;
        }
    }

    public SymbolDetail Detail()
    {
        lock (_gate)
        {
            return new(Latest, _bars.Last(), _inForce, _calibrations.Last(), _alerts.Last(), Firing, _pits.Summarize());
        }
    }
}
