using SvStream.Engine.State;

namespace SvStream.Engine.Calendar;

/// <summary>
/// The variance at each minute of the local day, relative to the day's mean: a factor for each five minutes of the day,
/// times one for the minute of the hour, since news and orders come on the hour and its quarters. It never changes.
/// </summary>
internal sealed class DayProfile(float[] factors)
{
    public const int MinutesPerBin = 5;
    public const int DayBins = LocalClock.MinutesPerDay / MinutesPerBin;
    public const int HourBins = 60;

    /// <summary>Those of the day, and then those of the hour.</summary>
    private readonly float[] _factors = factors;

    public static DayProfile Flat { get; } = new([.. Enumerable.Repeat(1f, DayBins + HourBins)]);

    /// <summary>The factor of a bar that starts at this time on the local clock, in ticks.</summary>
    public double At(long local) => AtMinute(LocalClock.MinuteOfDay(local));

    /// <summary>The summed factors of a bar and of the empty ones before it.</summary>
    public double Scale(int minuteOfDay, int bars, long barLength)
    {
        const long Day = TimeSpan.TicksPerDay;
        if (bars == 1 || ReferenceEquals(this, Flat))
        {
            return bars * AtMinute(minuteOfDay);
        }

        var (sum, local) = (0.0, minuteOfDay * TimeSpan.TicksPerMinute);
        for (var i = 0; i < bars; i++)
        {
            sum += At(local);
            local = (local + Day - barLength % Day) % Day;
        }

        return sum;
    }

    /// <inheritdoc cref="StateCodec.Pass{T}"/>
    public DayProfile Pass(StateCodec state)
    {
        var factors = state.IsRestoring ? new float[_factors.Length] : _factors;
        state.Transfer<float>(factors);
        state.Require(Array.TrueForAll(factors, factor => factor is > 1e-6f and < 1e6f), "a time-of-day factor");
        return state.IsRestoring ? Of(factors) : this;
    }

    public static DayProfile Of(float[] factors) => factors.AsSpan().ContainsAnyExcept(1f) ? new(factors) : Flat;

    private double AtMinute(int minute) =>
        (double)_factors[minute / MinutesPerBin] * _factors[DayBins + minute % HourBins];
}
