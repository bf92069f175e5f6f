using System.Runtime.InteropServices;
using SvStream.Engine.Calendar;
using SvStream.Engine.Settings;
using SvStream.Engine.State;

namespace SvStream.Engine.Ticks;

/// <summary>Gathers a symbol's ticks into bars by event time, and hands them on in order as they close.</summary>
internal sealed class BarBuilder(SymbolSettings settings, BarBuilder.Receiver closed)
{
    // Bars of several days are counted from a Monday, so that 7d is the calendar week.
    private static readonly long FirstMonday = new DateTime(1970, 1, 5).Ticks;

    private readonly long _length = settings.Returns ? 0 : settings.Bar.Length.Ticks;
    private readonly long _grace = settings.Grace.Ticks;
    private readonly List<Bar> _open = [];
    private long _closedUntil;

    public delegate void Receiver(in Bar bar);

    /// <summary>Whether a tick at this time would belong to a closed bar, or come before the last row.</summary>
    /// <remarks>
    /// A bar without ticks closes by the event clock alone. Were the wall clock to close it, a feed that fell behind
    /// would be late for ever.
    /// </remarks>
    public bool IsLate(long time, long clock) =>
        time < _closedUntil || (time < clock - _grace && _length > 0 && Bounds(time).End <= clock - _grace);

    public void Add(in Tick tick)
    {
        var time = tick.Time?.Ticks ?? Bar.NoTime;
        if (_length == 0)
        {
            _closedUntil = Math.Max(_closedUntil, time);
            closed(Bar.Of(tick, time, time));
            return;
        }

        var open = CollectionsMarshal.AsSpan(_open);
        var index = open.Length - 1;
        while (index >= 0 && time < open[index].Start)
        {
            index--;
        }

        if (index >= 0 && time < open[index].End)
        {
            open[index] = open[index].With(Bar.Of(tick, 0, 0));
        }
        else
        {
            var (start, end) = Bounds(time);
            _open.Insert(index + 1, Bar.Of(tick, start, end));
        }
    }

    /// <summary>
    /// Closes the bars whose grace has run out at <paramref name="clock"/>, and end by the given time.
    /// </summary>
    public void Close(long clock, long endingBy = long.MaxValue)
    {
        var limit = Math.Min(clock - _grace, endingBy);
        while (_open.Count > 0 && CollectionsMarshal.AsSpan(_open)[0].End <= limit)
        {
            var bar = _open[0];
            _open.RemoveAt(0);
            _closedUntil = bar.End;
            closed(bar);
        }
    }

    public void Transfer(StateCodec state)
    {
        state.Transfer(ref _closedUntil);
        var most = _length == 0 ? 0 : (int)Math.Min(_grace / _length + 4, 1 << 24);
        CollectionsMarshal.SetCount(_open, state.PassCount(_open.Count, Math.Max(most, 4096)));
        state.Transfer(CollectionsMarshal.AsSpan(_open));
        state.Require(_open.TrueForAll(bar => LocalClock.Covers(bar.Start) && LocalClock.Covers(bar.End)), "a bar");
        state.Require(
            _open.TrueForAll(bar => Screen.IsUsable(bar.Close, isReturn: false)
                && bar.Low > 0 && bar.Low <= bar.Close && bar.Close <= bar.High && bar.High < Screen.HighestPrice),
            "a bar's price");
    }

    private (long Start, long End) Bounds(long time)
    {
        if (_length < TimeSpan.TicksPerDay)
        {
            var start = Floor(time, DateTime.UnixEpoch.Ticks);
            return (start, start + _length);
        }

        var clock = new LocalClock(settings.TimeZone);
        var midnight = Floor(clock.ToLocal(time), FirstMonday);
        var end = clock.ToUtc(midnight + _length);

        // Where the clocks go back across midnight, the repeated hour belongs to the new day.
        return time < end ? (clock.ToUtc(midnight), end) : (end, clock.ToUtc(midnight + 2 * _length));
    }

    private long Floor(long time, long origin) => time - (((time - origin) % _length) + _length) % _length;
}
