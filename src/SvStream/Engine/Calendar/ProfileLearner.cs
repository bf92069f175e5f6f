using SvStream.Engine.State;

namespace SvStream.Engine.Calendar;

/// <summary>Learns from past bars how volatility depends on the time of day and on the minute of the hour.</summary>
internal sealed class ProfileLearner
{
    /// <summary>A move counts as at most this many times the usual one.</summary>
    private const double Cap = 10;

    private const long Hour = TimeSpan.TicksPerHour;

    // Each remembers about 100 days.
    private readonly Cycle _day = new(DayProfile.DayBins, 0.98f, [24, 6, 2, 0], fewestTurns: 3);
    private readonly Cycle _hour = new(DayProfile.HourBins, 0.999f, [0], fewestTurns: 24);

    // Against the day, a move is measured by the days before; against the hour, by about the last hour.
    private double _usualOfDays;
    private double _usualOfLate;
    private double _today;
    private double _barsToday;

    /// <summary>Adds a bar's absolute move, with its local start and its length in ticks.</summary>
    public void Note(long local, long barLength, double move)
    {
        if (_day.Enter(LocalClock.Day(local)))
        {
            var mean = _today > 0 ? _today / _barsToday : _usualOfDays;
            (_usualOfDays, _today, _barsToday) = (_usualOfDays > 0 ? (_usualOfDays + mean) / 2 : mean, 0, 0);
        }

        var minute = LocalClock.MinuteOfDay(local);
        _today += Tally(_day, minute / DayProfile.MinutesPerBin, move, _usualOfDays);
        _barsToday++;

        // Longer bars are too few in an hour, and the day's bins tell them apart already.
        if (barLength <= 15 * TimeSpan.TicksPerMinute)
        {
            _hour.Enter(local / Hour);
            var counted = Tally(_hour, minute % DayProfile.HourBins, move, _usualOfLate);
            var rate = _usualOfLate > 0 ? Math.Min((double)barLength / Hour, 0.04) : 1;
            _usualOfLate += (counted - _usualOfLate) * rate;
        }
    }

    public DayProfile Learn()
    {
        var hour = _hour.Learn(_ => 1);
        return DayProfile.Of([.. _day.Learn(bin => MeanOver(bin, hour)), .. hour]);
    }

    public void Transfer(StateCodec state)
    {
        _day.Transfer(state);
        _hour.Transfer(state);
        state.Transfer(ref _usualOfDays);
        state.Transfer(ref _usualOfLate);
        state.Transfer(ref _today);
        state.Transfer(ref _barsToday);
    }

    /// <summary>
    /// Adds the move to a cycle once there is a usual one to measure it by, and gives it as it counted.
    /// </summary>
    private static double Tally(Cycle cycle, int bin, double move, double usual)
    {
        if (usual > 0)
        {
            move = Math.Min(move, Cap * usual);
            cycle.Add(bin, move / usual);
        }

        return move;
    }

    /// <summary>The mean of the hour's factors over the bars that fall in one bin of the day.</summary>
    private double MeanOver(int bin, float[] hour)
    {
        var (sum, total) = (0.0, 0.0);
        for (var i = 0; i < DayProfile.MinutesPerBin; i++)
        {
            var minute = (bin * DayProfile.MinutesPerBin + i) % DayProfile.HourBins;
            sum += _hour.Weight(minute) * hour[minute];
            total += _hour.Weight(minute);
        }

        return total > 0 ? sum / total : 1;
    }
}
