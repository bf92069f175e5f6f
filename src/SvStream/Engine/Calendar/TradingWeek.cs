using System.Collections;
using System.Numerics;
using SvStream.Engine.Settings;
using SvStream.Engine.State;

namespace SvStream.Engine.Calendar;

/// <summary>The minutes of the week in which a market is open: as stated, or as learnt from when bars came.</summary>
/// <remarks>Times are minutes on the local clock, counted from a Monday's midnight.</remarks>
internal sealed class TradingWeek
{
    /// <summary>A shorter silence is never taken for a close.</summary>
    public const int ShortestClose = 30;

    private const int Day = LocalClock.MinutesPerDay;
    private const int Week = 7 * Day;
    private const int Saturday = 5 * 24;

    // For each minute of the day and each hour of the week: one bit for each time that the clock passed it, set if
    // there was a bar. The newest is the lowest, and the highest set bit only marks where the history starts.
    private readonly ushort[] _minutes = new ushort[Day];
    private readonly byte[] _hours = new byte[7 * 24];
    private readonly byte[] _open = new byte[Week / 8];
    private readonly bool _stated;
    private long _lastMinute = -1;
    private int _openMinutes = Week;

    public TradingWeek(TradingHours? stated)
    {
        _stated = stated is not null;
        Array.Fill(_minutes, (ushort)1);
        Array.Fill(_hours, (byte)1);
        Array.Fill(_open, byte.MaxValue);
        if (stated is not null)
        {
            Fill(minute => stated.Contains(new DateTime(minute * TimeSpan.TicksPerMinute)));
        }
    }

    public bool IsStated => _stated;

    public bool NeverCloses => _openMinutes == Week;

    /// <summary>Open minutes in a year: of 365 days, or less holidays, as 252 days are to five a week.</summary>
    public double MinutesPerYear => _openMinutes * WeeksPerYear(TradesOn(5) && TradesOn(6));

    /// <summary>The days in a year on which there are bars.</summary>
    public double DaysPerYear
    {
        get
        {
            var days = 0;
            for (var day = 0; day < 7; day++)
            {
                days += SeenOn(day) ? 1 : 0;
            }

            // In the first weeks, fewer than five are holidays, or a week that is not over.
            days = Math.Max(days, Passes(_hours[0]) < 6 ? 5 : 1);
            return Math.Round(days * WeeksPerYear(days == 7));
        }
    }

    public bool IsOpen(long minute)
    {
        var index = (int)(minute % Week);
        return (_open[index >> 3] & (1 << (index & 7))) != 0;
    }

    /// <summary>Whether the clock has passed this time of day before.</summary>
    public bool Knows(long minute) => _stated || _minutes[minute % Day] > 1;

    /// <summary>The first open minute from this one on.</summary>
    public long NextOpen(long minute)
    {
        var end = minute + Week;
        while (minute < end && !IsOpen(minute))
        {
            minute += minute % 8 == 0 && _open[minute % Week / 8] == 0 ? 8 : 1;
        }

        return minute;
    }

    /// <summary>The closed minutes from one up to another, counting at most a week.</summary>
    public int ClosedBetween(long from, long to)
    {
        var closed = 0;
        for (var minute = Math.Max(from, to - Week); minute < to; minute++)
        {
            closed += IsOpen(minute) ? 0 : 1;
        }

        return closed;
    }

    /// <summary>Records a bar that covers these minutes, and the silence before it.</summary>
    public void Note(long first, long last)
    {
        if (last <= _lastMinute)
        {
            return;
        }

        var from = _lastMinute < 0 ? first : _lastMinute + 1;

        // A silence of several days counts once, so that a weekend weighs no more than a night.
        for (var minute = Math.Max(from, Math.Min(first, last + 1 - Day)); minute <= last; minute++)
        {
            ref var history = ref _minutes[minute % Day];
            history = (ushort)Push(history, minute >= first, 15);
        }

        var lastHour = _lastMinute < 0 ? first / 60 - 1 : _lastMinute / 60;
        for (var hour = Math.Max(lastHour + 1, last / 60 + 1 - _hours.Length); hour <= last / 60; hour++)
        {
            ref var history = ref _hours[hour % _hours.Length];
            history = (byte)Push(history, hour >= first / 60, 7);
        }

        var relearn = first - from >= ShortestClose || last / Day != _lastMinute / Day;
        _lastMinute = last;
        if (relearn && !_stated)
        {
            Learn();
        }
    }

    /// <summary>Records a bar of a whole day, which says only which days of the week have bars.</summary>
    public void NoteDay(long day)
    {
        var lastDay = _lastMinute < 0 ? day - 1 : _lastMinute / Day;
        for (var passed = Math.Max(lastDay + 1, day - 6); passed <= day; passed++)
        {
            ref var history = ref _hours[passed % 7 * 24];
            history = (byte)Push(history, passed == day, 7);
        }

        _lastMinute = Math.Max(_lastMinute, day * Day);
    }

    public void Transfer(StateCodec state)
    {
        state.Transfer<ushort>(_minutes);
        state.Transfer<byte>(_hours);
        state.Transfer(ref _lastMinute);
        state.Require(_lastMinute == -1 || LocalClock.Covers(_lastMinute * TimeSpan.TicksPerMinute), "the last minute");

        // Stated hours come from the settings, which may have changed.
        state.Transfer<byte>(_stated && state.IsRestoring ? new byte[_open.Length] : _open);
        _openMinutes = _open.Sum(bits => BitOperations.PopCount(bits));
    }

    private static double WeeksPerYear(bool everyDay) => everyDay ? 365.0 / 7 : 252.0 / 5;

    private static uint Push(uint history, bool active, int kept)
    {
        history = (history << 1) | (active ? 1u : 0);
        return history >> (kept + 1) == 0 ? history : (history & ((1u << kept) - 1)) | (1u << kept);
    }

    private static int Passes(uint history) => BitOperations.Log2(history);

    private static int Bars(uint history) => BitOperations.PopCount(history) - 1;

    private bool SeenOn(int day) => 2 * Bars(_hours[day * 24]) > Passes(_hours[day * 24]);

    private bool TradesOn(int day) => _open.AsSpan(day * Day / 8, Day / 8).ContainsAnyExcept((byte)0);

    private void Learn()
    {
        // A minute is quiet if it has bars far more seldom than the minutes that have any.
        var rates = Array.ConvertAll(_minutes, history => (double)Bars(history) / Passes(history));
        var usual = rates.Where(rate => rate > 0).DefaultIfEmpty(1).Average();
        var closed = new BitArray(Day);
        var run = 0;
        for (var minute = 0; minute < 2 * Day; minute++)
        {
            run = rates[minute % Day] <= usual / 4 ? run + 1 : 0;
            for (var back = 0; back < (run == ShortestClose ? run : run > ShortestClose ? 1 : 0); back++)
            {
                closed[(minute - back) % Day] = true;
            }
        }

        // One silent weekday may be a holiday. A market that closes at night is taken to rest at weekends.
        var closesDaily = closed.HasAnySet();
        var rests = _hours.Select((history, hour) =>
            Bars(history) == 0 && Passes(history) >= (hour < Saturday ? 2 : closesDaily ? 0 : 1)).ToArray();
        if (closesDaily || rests.Contains(true) || !NeverCloses)
        {
            Fill(minute => !closed[minute % Day] && !rests[minute / 60]);
        }
    }

    private void Fill(Func<int, bool> isOpen)
    {
        Array.Clear(_open);
        _openMinutes = 0;
        for (var minute = 0; minute < Week; minute++)
        {
            if (isOpen(minute))
            {
                _open[minute >> 3] |= (byte)(1 << (minute & 7));
                _openMinutes++;
            }
        }
    }
}
