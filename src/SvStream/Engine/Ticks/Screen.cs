using System.Globalization;
using SvStream.Engine.Calendar;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;
using SvStream.Engine.State;

namespace SvStream.Engine.Ticks;

/// <summary>
/// Keeps a symbol's event clock, and stands between its ticks and its bars. A tick that leaps in time or in price is
/// held until the next ticks confirm or refute it, and only then moves the clock.
/// </summary>
internal sealed class Screen(string symbol, SymbolSettings settings, BarBuilder bars, Action<Output> emit)
{
    /// <summary>No market quotes outside these, and within them no square or ratio overflows.</summary>
    public const double HighestPrice = 1e18;
    private const double LowestPrice = 1e-18;

    private const int MostHeld = 16;

    private readonly bool _rows = settings.Returns || settings.Bar.IsRows;
    private readonly List<HeldTick> _held = [];
    private readonly TimeLeaps _timeLeaps = new(settings);
    private readonly PriceLeaps _priceLeaps = new(settings);
    private Bar _lastRow;
    private long _clock = Bar.NoTime;
    private long _silence;
    private long _heldFor;
    private bool _justTicked;

    /// <summary>The latest time of a tick that passed, or of the first tick while that is still held.</summary>
    public long Clock => _clock == Bar.NoTime && _held.Count > 0 ? _held[0].Time : _clock;

    public bool HasBegun => Clock != Bar.NoTime || _lastRow.Start == Bar.NoTime;

    /// <summary>How far the wall clock has run on since <see cref="Clock"/>.</summary>
    public long Silence => _silence;

    /// <summary>Whether a price, or a return, is within the bounds.</summary>
    public static bool IsUsable(double value, bool isReturn) =>
        value < HighestPrice && value > (isReturn ? -HighestPrice : LowestPrice);

    public void Add(in Input input)
    {
        var tick = input.Tick;
        var time = tick.Time?.Ticks ?? Bar.NoTime;
        if (Fault(tick, time) is var (reason, message))
        {
            emit(new Reject(reason, message, symbol, input.Origin, input.ReadText()));
            return;
        }

        // A tick from before the clock, as in a batch that is sent again, says nothing about a held one.
        var inTurn = _held.Count == 0
            ? !_timeLeaps.Suspects(time, _clock, _silence)
            : time <= _clock && time < _held[0].Time;
        if (inTurn && !_priceLeaps.Suspects(tick))
        {
            Pass(tick, time);
            return;
        }

        _held.Add(new HeldTick(tick, input.Origin, Reject.Cut(input.ReadText())));
        (_heldFor, _justTicked) = (0, true);
        Settle(final: false);
    }

    /// <summary>Runs the clock on at wall speed, which closes a quiet symbol's bars.</summary>
    public void TimePassed(TimeSpan elapsed)
    {
        // Part of this span came before the last tick. Counting none of it never closes a bar early.
        if (_justTicked || Clock == Bar.NoTime)
        {
            _justTicked = false;
            return;
        }

        _silence += elapsed.Ticks;
        if (_held.Count > 0)
        {
            _heldFor += elapsed.Ticks;
            Settle(final: false);
            _justTicked = false;
        }

        bars.Close(_clock + _silence, _held.Count > 0 ? _held.Min(held => held.Time) : long.MaxValue);
    }

    /// <summary>No tick will follow: decides on those that are held, and closes every bar.</summary>
    public void Finish()
    {
        Settle(final: true);
        bars.Close(long.MaxValue);
    }

    public void Transfer(StateCodec state)
    {
        state.Transfer(ref _clock);
        state.Transfer(ref _silence);
        state.Transfer(ref _heldFor);
        state.Transfer(ref _lastRow);
        state.Require(_clock == Bar.NoTime || LocalClock.Covers(_clock), "the clock");
        state.Require(_silence >= 0 && _silence < 100 * 365 * TimeSpan.TicksPerDay, "the silence");
        _justTicked = state.Pass(_justTicked);
        _timeLeaps.Transfer(state);
        _priceLeaps.Transfer(state);
        var count = state.PassCount(_held.Count, MostHeld);
        for (var i = 0; i < count; i++)
        {
            if (state.IsRestoring)
            {
                _held.Add(new HeldTick(default, default, ""));
            }

            _held[i] = _held[i].Pass(state);
            state.Require(_held[i].Time == Bar.NoTime || LocalClock.Covers(_held[i].Time), "a held tick");
            state.Require(IsUsable(_held[i].Tick.Price, settings.Returns), "a held price");
        }
    }

    private static string Show(long time) =>
        new DateTime(time, DateTimeKind.Utc).ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);

    private static string Show(double price) => price.ToString(CultureInfo.InvariantCulture);

    private (RejectReason, string)? Fault(in Tick tick, long time)
    {
        if (!IsUsable(tick.Price, settings.Returns))
        {
            return (RejectReason.BadPrice, settings.Returns
                ? $"the return {Show(tick.Price)} is not a number between -1e18 and 1e18"
                : $"the price {Show(tick.Price)} is not a number between 1e-18 and 1e18");
        }

        if (time == Bar.NoTime)
        {
            return _rows
                ? null
                : (RejectReason.Malformed, $"bars of {settings.Bar} need a time, and this tick has none");
        }

        if (!LocalClock.Covers(time))
        {
            var reason = time > DateTime.UnixEpoch.Ticks ? RejectReason.Future : RejectReason.Late;
            return (reason, $"the time {Show(time)} is outside the years 10 to 9000");
        }

        return Lateness(tick, time) is { } lateness ? (RejectReason.Late, lateness) : null;
    }

    private void Settle(bool final)
    {
        while (_held.Count > 0)
        {
            var first = _held[0];
            var pressed = final || _held.Count >= MostHeld;
            var onTime = _timeLeaps.Judge(_held, _clock, _silence, _heldFor, pressed);
            var onPrice = onTime == Verdict.Pass ? _priceLeaps.Judge(_held, _heldFor, pressed) : onTime;
            if (onPrice == Verdict.Wait)
            {
                return;
            }

            var runOn = Clock + _silence - Math.Max(first.Time, _clock);
            _held.RemoveAt(0);
            if (onTime == Verdict.Refuted)
            {
                Refuse(first, RejectReason.Future, $"the time {Show(first.Time)} is far ahead of the ticks around it");
            }
            else if (onPrice == Verdict.Refuted)
            {
                Refuse(
                    first,
                    RejectReason.Outlier,
                    $"the price leapt from {Show(_priceLeaps.Last)} to {Show(first.Tick.Price)} and straight back");
                _priceLeaps.NoteRefuted();
            }
            else if (Lateness(first.Tick, first.Time) is { } lateness)
            {
                Refuse(first, RejectReason.Late, lateness);
            }
            else
            {
                Pass(first.Tick, first.Time);
                _silence = _held.Count > 0 ? Math.Max(runOn, _heldFor) : _heldFor;
            }
        }
    }

    private void Refuse(HeldTick held, RejectReason reason, string message) =>
        emit(new Reject(reason, message, symbol, held.Origin, held.Text));

    private string? Lateness(in Tick tick, long time)
    {
        if (time != Bar.NoTime && bars.IsLate(time, _clock))
        {
            return _rows
                ? $"the row of {Show(time)} comes after that of {Show(_clock)}"
                : $"the bar of {Show(time)} has closed";
        }

        // Two trades may share a time, but two rows on the minute that agree in everything are one, sent twice.
        var repeats = _rows && !settings.Returns && time == _clock && time % TimeSpan.TicksPerMinute == 0
            && Bar.Of(tick, time, time) == _lastRow;
        return repeats ? $"the row of {Show(time)} repeats the one before it" : null;
    }

    private void Pass(in Tick tick, long time)
    {
        if (time >= _clock)
        {
            _timeLeaps.Note(time, _clock);
            _priceLeaps.Note(tick.Price);
            _clock = time;
            _silence = 0;
            _justTicked = true;
        }

        if (_rows)
        {
            _lastRow = Bar.Of(tick, time, time);
        }

        bars.Add(tick);
        bars.Close(_clock);
    }
}
