using System.Numerics;
using SvStream.Engine.Fitting;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;
using SvStream.Engine.State;

namespace SvStream.Engine.Baskets;

/// <summary>Keeps a basket's window, and swaps fits in on the same schedule of counted bars as a symbol's.</summary>
internal sealed class JointRecalibration(BasketSettings settings, IFitRunner fits, Action<Output> emit)
{
    private readonly FitSchedule _schedule = new(settings.Window, settings.RefitEvery);

    // A ring, so that a new bar changes few bytes of the saved state. Its rows never change, so a fit may share them.
    private readonly List<double[]> _ring = [];
    private long _count;
    private int _version;

    // The pending fit is run again after a restore.
    private long _askedAt;
    private Task<JointProposal>? _pending;

    /// <summary>How many fits have been accepted.</summary>
    public int Version => _version;

    private int Capacity => settings.Window + _schedule.Lag;

    /// <summary>Adds a bar with at least one return.</summary>
    /// <returns>A tracker to put in force, which has filtered this bar too; or null.</returns>
    public JointTracker? Add(double[] returns, long seq, JointTracker inForce)
    {
        if (_ring.Count < Capacity)
        {
            _ring.Add(returns);
        }

        _ring[(int)(_count++ % Capacity)] = returns;
        var swapped = _pending is not null && _count == _askedAt + _schedule.Lag ? Decide(_pending, seq) : null;
        if (_version == 0
            && (BitOperations.IsPow2(_count) || _schedule.IsDue(_count) || inForce.IsSurprisedBy(returns)))
        {
            var window = Before(_count, settings.Window);
            swapped = JointTracker.Warming(window, settings.Symbols.Count);
            swapped.Run(window);
        }

        if (_schedule.IsDue(_count))
        {
            _askedAt = _count;
            Resume(swapped ?? inForce);
        }

        return swapped;
    }

    /// <summary>Starts the fit that has been asked for, if there is one.</summary>
    public void Resume(JointTracker inForce)
    {
        if (_askedAt > 0)
        {
            var window = Before(_askedAt, settings.Window);
            _pending = fits.Start(new JointFitRequest(settings, window, _version > 0 ? inForce.Model : null).Run);
        }
    }

    public void Transfer(StateCodec state)
    {
        state.Transfer(ref _count);
        state.Transfer(ref _askedAt);
        _version = state.PassCount(_version, int.MaxValue);
        var waited = _count - _askedAt;
        state.Require(
            _count >= 0 && (_askedAt == 0 || (_askedAt > 0 && waited >= 0 && waited < _schedule.Lag)),
            "the pending fit");
        for (var i = 0; i < Math.Min(_count, Capacity); i++)
        {
            if (state.IsRestoring)
            {
                _ring.Add(new double[settings.Symbols.Count]);
            }

            state.Transfer(_ring[i].AsSpan());
            state.Require(!state.IsRestoring || Array.TrueForAll(_ring[i], MemberBar.IsPossible), "a return");
        }
    }

    private double[][] Before(long end, int most)
    {
        var length = (int)Math.Min(end, most);
        return [.. Enumerable.Range(0, length).Select(i => _ring[(int)((end - length + i) % Capacity)])];
    }

    private JointTracker? Decide(Task<JointProposal> pending, long seq)
    {
        var (fit, tracker, reason) = pending.GetAwaiter().GetResult();
        tracker?.Run(Before(_count, _schedule.Lag));
        (_pending, _askedAt) = (null, 0);
        _version += tracker is null ? 0 : 1;
        emit(new BasketCalibration(settings.Name, settings.Symbols, seq, fit, tracker is not null, reason, _version));
        return tracker;
    }
}
