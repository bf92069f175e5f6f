using SvStream.Engine.Settings;
using SvStream.Engine.State;
using SvStream.Engine.Ticks;

namespace SvStream.Engine.Calendar;

/// <summary>What lies between a bar and the one before it.</summary>
/// <param name="Bars">The bars that the return spans: more than 1 across a gap.</param>
/// <param name="IsBreak">Whether the market closed in between.</param>
/// <param name="IsNewDay">Whether the two belong to different trading days.</param>
/// <param name="LocalStart">The bar's start on the local clock, in ticks; 0 unless it is an intraday bar.</param>
internal readonly record struct Passage(int Bars, bool IsBreak, bool IsNewDay, long LocalStart);

/// <summary>
/// Places a symbol's bars in its trading time: gaps, breaks, the bars to come, and how many make a year.
/// </summary>
internal sealed class TradingCalendar(SymbolSettings settings)
{
    private const long Minute = TimeSpan.TicksPerMinute;
    private const long Day = TimeSpan.TicksPerDay;

    /// <summary>Rows this far apart are daily, whatever daylight saving time or an early close does to them.</summary>
    private const long NearlyADay = 20 * TimeSpan.TicksPerHour;

    /// <summary>A silence of this length is a break even in trading hours, as on a holiday.</summary>
    private const long LongSilence = 4 * TimeSpan.TicksPerHour;

    /// <summary>No weekend or holiday lasts so long.</summary>
    private const long LongHoliday = 14 * Day;

    private readonly LocalClock _clock = new(settings.TimeZone);
    private readonly TradingWeek _week = new(settings.TradingHours);
    private readonly Spacing _spacing = new();
    private readonly bool _rows = settings.Returns || settings.Bar.IsRows;
    private long _lastStart = Bar.NoTime;

    /// <summary>The length of a bar in ticks; 0 for rows without times or off any grid.</summary>
    public long BarLength => !_rows ? settings.Bar.Length.Ticks
        : _spacing.Usual < NearlyADay ? _spacing.Grid
        : _spacing.Usual <= 4 * Day ? Day
        : _spacing.Usual;

    public bool IsIntraday => BarLength is > 0 and < Day;

    /// <summary>Bars in a year, or NaN where the rows have no times.</summary>
    public double PeriodsPerYear => settings.PeriodsPerYear ?? BarLength switch
    {
        0 => _spacing.Usual > 0 ? TradingYear / _spacing.Mean(withCloses: IsThin) : double.NaN,
        < Day and var length => Math.Round(TradingYear / length),
        Day => _week.DaysPerYear,
        var length => Math.Round(365.25 * Day / length),
    };

    /// <summary>A symbol that trades a few times an hour is silent too often for its closes to be seen.</summary>
    private bool IsThin => !_week.IsStated && OrdinarySilence > LongSilence;

    private double TradingYear => IsThin ? 365.0 * Day : _week.MinutesPerYear * Minute;

    private long OrdinarySilence => _spacing.Usual > BarLength ? 12 * _spacing.Usual : 0;

    /// <summary>Takes the next bar in, and says what came between it and the last.</summary>
    public Passage Enter(in Bar bar)
    {
        var previous = _lastStart;
        _lastStart = bar.Start;
        if (!bar.HasTime)
        {
            return new Passage(1, false, false, 0);
        }

        var elapsed = previous == Bar.NoTime ? 0 : bar.Start - previous;
        if (previous != Bar.NoTime)
        {
            _spacing.Note(elapsed);
        }

        var (length, local) = (BarLength, _clock.ToLocal(bar.Start));
        if (length >= Day)
        {
            // The nearest midnight, as a daily row may be stamped just before the day that it stands for.
            _week.NoteDay(LocalClock.Day(local + (_rows ? 3 * TimeSpan.TicksPerHour : 0)));
            var missing = elapsed > Math.Max(LongHoliday, 3 * length / 2);
            var bars = missing ? Math.Round(elapsed * PeriodsPerYear / (365.25 * Day)) : 1;
            return new Passage((int)Math.Clamp(bars, 1, ushort.MaxValue), false, true, 0);
        }

        var isBreak = elapsed > length && IsBreak(elapsed - length, local);
        if (length > 0 || previous != Bar.NoTime)
        {
            _week.Note(local / Minute, (local + Math.Max(length, 1) - 1) / Minute);
        }

        var spanned = isBreak || length == 0 ? 1 : Math.Clamp((elapsed + length / 2) / length, 1, ushort.MaxValue);
        var isNewDay = isBreak
            && (elapsed > 2 * LongSilence || LocalClock.Day(local) != LocalClock.Day(local - elapsed));
        return new Passage((int)spanned, isBreak, isNewDay, length > 0 ? local : 0);
    }

    /// <summary>
    /// Moves a bar's local start on to the next bar's, and says whether the market closes in between.
    /// </summary>
    public bool StepAhead(ref long localStart, long length)
    {
        var wasOpen = !_week.NeverCloses && !IsThin && Overlaps(localStart, length);
        localStart += length;
        if (!wasOpen || Overlaps(localStart, length))
        {
            return false;
        }

        var closedFor = _week.NextOpen(localStart / Minute) * Minute - localStart;
        localStart += closedFor / length * length;
        return true;
    }

    /// <summary>The time at which the market will have been open for this long since <paramref name="from"/>.</summary>
    public long AfterTrading(long from, long span)
    {
        if (!IsIntraday || IsThin || _week.NeverCloses || span > 7 * Day)
        {
            return from + span;
        }

        var start = _clock.ToLocal(from);
        var local = start;
        for (var left = span; left > 0 && local < start + 60 * Day;)
        {
            local = Math.Max(local, _week.NextOpen(local / Minute) * Minute);
            var step = Math.Min(left, Minute - local % Minute);
            local += step;
            left -= step;
        }

        return Math.Max(from + span, _clock.ToUtc(local));
    }

    public void Transfer(StateCodec state)
    {
        _week.Transfer(state);
        _spacing.Transfer(state);
        state.Transfer(ref _lastStart);
        state.Require(_lastStart == Bar.NoTime || LocalClock.Covers(_lastStart), "the last bar's time");
    }

    private bool Overlaps(long localStart, long length) =>
        _week.IsOpen(localStart / Minute) || _week.IsOpen((localStart + length - 1) / Minute);

    private bool IsBreak(long silence, long localEnd)
    {
        var (from, to) = ((localEnd - silence) / Minute, localEnd / Minute);
        if (_week.IsStated)
        {
            return _week.ClosedBetween(from, to) > 0;
        }

        if (silence < Math.Max(TradingWeek.ShortestClose * Minute, OrdinarySilence))
        {
            return false;
        }

        return (silence >= LongSilence && silence > 2 * BarLength)
            || !_week.Knows((from + to) / 2)
            || _week.ClosedBetween(from, to) >= TradingWeek.ShortestClose;
    }
}
