using SvStream.Engine.Calendar;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;
using SvStream.Engine.State;
using SvStream.Engine.Ticks;

namespace SvStream.Engine.Returns;

/// <summary>One bar's return, and what is known about it before the model has a say.</summary>
/// <param name="Time">The bar's end, or the row's time.</param>
/// <param name="Close">The closing price; NaN with <c>--returns</c>.</param>
/// <param name="Sample">The return and what goes with it.</param>
/// <param name="Marks">Gap, break or split.</param>
/// <param name="IsFlat">Whether the price is stuck, so that the zero says nothing about volatility.</param>
/// <param name="LocalStart">The bar's start on the local clock, in ticks; 0 unless it is an intraday bar.</param>
internal readonly record struct BarReturn(
    DateTime? Time,
    double Close,
    Sample Sample,
    BarMarks Marks,
    bool IsFlat,
    long LocalStart)
{
    public bool IsFiltered => !IsFlat && (Marks & (BarMarks.Break | BarMarks.Split)) == 0;
}

/// <summary>Turns a symbol's closed bars into returns.</summary>
internal sealed class ReturnMaker(SymbolSettings settings, TradingCalendar calendar)
{
    private const double SplitTolerance = 0.03;
    private const int RangesRemembered = 100;

    private readonly PriceStep _step = new(settings.PriceStep);
    private double _lastClose = double.NaN;
    private double _rangedShare;

    /// <summary>The whole ratio, from 2 up, that this log return or its inverse is close to; or 0.</summary>
    public static double SplitRatio(double logReturn)
    {
        var ratio = Math.Exp(Math.Abs(logReturn));
        var whole = Math.Round(ratio);
        return whole >= 2 && Math.Abs(ratio / whole - 1) <= SplitTolerance ? whole : 0;
    }

    /// <summary>False for a symbol's first price, which has nothing to be compared with.</summary>
    public bool TryMake(in Bar bar, out BarReturn made)
    {
        var passage = calendar.Enter(bar);
        var previous = _lastClose;
        _lastClose = bar.Close;
        if (!settings.Returns && double.IsNaN(previous))
        {
            made = default;
            return false;
        }

        var y = settings.Returns ? bar.Close : Math.Log(bar.Close / previous);
        var isSplit = settings.Splits && !settings.Returns && passage.IsNewDay && SplitRatio(y) > 0;
        var marks = (passage.Bars > 1 ? BarMarks.Gap : 0)
            | (passage.IsBreak ? BarMarks.Break : 0)
            | (isSplit ? BarMarks.Split : 0);
        _step.Note(settings.Returns ? y : bar.Close - previous, settings.Returns ? 0 : bar.Close);

        var unit = settings.Returns ? 1 : bar.Close;
        var sample = new Sample(
            y,
            marks == BarMarks.None && !settings.Returns ? (float)RangeRoot(bar, previous, y, _step.Size / 2 / unit) : 0,
            (float)(_step.Resolution / unit),
            (float)bar.Volume,
            (ushort)LocalClock.MinuteOfDay(passage.LocalStart),
            (ushort)passage.Bars);
        var close = settings.Returns ? double.NaN : bar.Close;
        made = new BarReturn(bar.Time, close, sample, marks, _step.IsStuck, passage.LocalStart);
        return true;
    }

    public void Transfer(StateCodec state)
    {
        _step.Transfer(state);
        state.Transfer(ref _lastClose);
        state.Transfer(ref _rangedShare);
        state.Require(double.IsNaN(_lastClose) || Screen.IsUsable(_lastClose, settings.Returns), "the last close");
    }

    /// <summary>
    /// Rogers and Satchell (1991): R = u(u − y) + l(l − y), for the log high u and low l from the last close.
    /// </summary>
    private double RangeRoot(in Bar bar, double previous, double y, double halfStep)
    {
        // Among bars with ranges, one that traded at a single price tells of calm. Elsewhere it has no range at all.
        var ranged = bar.High > bar.Low;
        _rangedShare += ((ranged ? 1 : 0) - _rangedShare) / RangesRemembered;
        if (!ranged && (_rangedShare < 0.5 || !calendar.IsIntraday || Math.Abs(y) > 5 * halfStep))
        {
            return 0;
        }

        var u = Math.Max(Math.Log(bar.High / previous), 0) + halfStep;
        var l = Math.Min(Math.Log(bar.Low / previous), 0) - halfStep;
        return Math.Sqrt(Math.Max(u * (u - y) + l * (l - y), 0));
    }
}
