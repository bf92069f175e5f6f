using System.Numerics;
using SvStream.Engine.Calendar;
using SvStream.Engine.Filtering;
using SvStream.Engine.Records;
using SvStream.Engine.Returns;
using SvStream.Engine.Settings;
using SvStream.Engine.State;

namespace SvStream.Engine.Fitting;

/// <summary>
/// Keeps a symbol's window, asks for a fit when one is due, and hands over the result a fixed number of returns later,
/// waiting for it if need be. So the numbers depend on the ticks alone, however the threads are scheduled.
/// </summary>
internal sealed class Recalibration
{
    private readonly string _symbol;
    private readonly SymbolSettings _settings;
    private readonly TradingCalendar _calendar;
    private readonly IFitRunner _fits;
    private readonly Action<Output> _emit;
    private readonly FitSchedule _schedule;
    private readonly Window _window;
    private readonly ProfileLearner _rhythm = new();
    private readonly LevelWatchdog _watchdog = new();
    private int _version;
    private int _decisions;

    // The pending fit. What it is made from is saved, and it is run again after a restore.
    private long _askedAt;
    private long _askedBarLength;
    private DayProfile _askedProfile = DayProfile.Flat;
    private Task<Proposal>? _pending;

    public Recalibration(
        string symbol, SymbolSettings settings, TradingCalendar calendar, IFitRunner fits, Action<Output> emit)
    {
        (_symbol, _settings, _calendar, _fits, _emit) = (symbol, settings, calendar, fits, emit);
        _schedule = new FitSchedule(settings.Window, settings.RefitEvery);

        // The room beyond the window lets a fit read it in place while returns go on arriving.
        _window = new Window(settings.Window + _schedule.Lag, settings.Model is { HasVolume: true });
    }

    /// <summary>How many fits have been accepted.</summary>
    public int Version => _version;

    /// <summary>Adds a filtered return.</summary>
    /// <returns>
    /// A tracker to put in force, which has seen the window up to but not including this return; or null.
    /// </returns>
    public Tracker? Add(in BarReturn bar, long seq, Tracker? inForce)
    {
        _window.Add(bar.Sample);
        if (_settings.TimeOfDay && bar.LocalStart != 0)
        {
            _rhythm.Note(bar.LocalStart, _calendar.BarLength, Math.Abs(bar.Sample.Return) / Math.Sqrt(bar.Sample.Bars));
        }

        var count = _window.Count;
        var swapped = _pending is not null && count == _askedAt + _schedule.Lag ? Decide(_pending, seq) : null;
        if (_version == 0 && BitOperations.IsPow2(count))
        {
            swapped = Warm(count, DayProfile.Flat);
        }
        else if (swapped is null && inForce is not null)
        {
            // A pending fit is made from the tracker in force, and must find the same one if it is run again.
            _watchdog.Add(bar.Sample.Return / Math.Sqrt(inForce.ScaleOf(bar.Sample)), inForce);
            swapped = _pending is null && _watchdog.Outrun > 0 ? Warm(_watchdog.Outrun, inForce.Profile) : null;
        }

        if (_schedule.IsDue(count))
        {
            (_askedAt, _askedBarLength, _askedProfile) = (count, _calendar.BarLength, _rhythm.Learn());
            Resume(swapped ?? inForce);
        }

        return swapped;
    }

    /// <summary>Starts the fit that has been asked for, if there is one.</summary>
    public void Resume(Tracker? inForce)
    {
        if (_askedAt > 0)
        {
            var request = new FitRequest(
                _settings,
                _window.Before(_askedAt, _settings.Window),
                _askedProfile,
                _askedBarLength,
                inForce is { IsFitted: true } ? inForce : null,
                _decisions);
            _pending = _fits.Start(request.Run);
        }
    }

    public void Transfer(StateCodec state)
    {
        _rhythm.Transfer(state);
        _askedProfile = _askedProfile.Pass(state);
        _window.Transfer(state);
        _watchdog.Transfer(state);
        _version = state.PassCount(_version, int.MaxValue);
        _decisions = state.PassCount(_decisions, int.MaxValue);
        state.Transfer(ref _askedAt);
        state.Transfer(ref _askedBarLength);
        var waited = _window.Count - _askedAt;
        state.Require(
            _askedBarLength >= 0 && (_askedAt == 0 || (waited >= 0 && waited < _schedule.Lag)), "the pending fit");
    }

    private Tracker Warm(long latest, DayProfile profile)
    {
        var returns = (int)Math.Min(latest, _settings.Window);
        var tracker =
            Tracker.Warming(_window.Before(_window.Count, returns), _settings.Filter, profile, _calendar.BarLength);
        tracker.Run(_window.Before(_window.Count - 1, returns - 1));
        return tracker;
    }

    private Tracker? Decide(Task<Proposal> pending, long seq)
    {
        var (fit, tracker, reason) = pending.GetAwaiter().GetResult();
        tracker?.Run(_window.Before(_window.Count - 1, _schedule.Lag - 1));
        (_pending, _askedAt) = (null, 0);
        _decisions++;
        _version += tracker is null ? 0 : 1;
        _emit(new Calibration(_symbol, seq, fit, tracker is not null, reason, _version));
        return tracker;
    }
}
