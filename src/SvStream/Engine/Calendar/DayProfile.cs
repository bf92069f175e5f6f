using SvStream.Engine.State;

namespace SvStream.Engine.Calendar;

/// <summary>The variance of each five minutes of the local day, relative to the day's mean. It never changes.</summary>
internal sealed class DayProfile(float[] factors)
{
    public const int MinutesPerBin = 5;
    public const int Bins = LocalClock.MinutesPerDay / MinutesPerBin;

    private readonly float[] _factors = factors;

    public static DayProfile Flat { get; } = new([.. Enumerable.Repeat(1f, Bins)]);

    public static int BinOf(long local) => LocalClock.MinuteOfDay(local) / MinutesPerBin;

    public double this[int bin] => _factors[bin];

    /// <summary>The summed factors of a bar and of the empty ones before it.</summary>
    public double Scale(int minuteOfDay, int bars, long barLength)
    {
        const long Day = TimeSpan.TicksPerDay;
        if (bars == 1 || ReferenceEquals(this, Flat))
        {
            return bars * this[minuteOfDay / MinutesPerBin];
        }

        var (sum, local) = (0.0, minuteOfDay * TimeSpan.TicksPerMinute);
        for (var i = 0; i < bars; i++)
        {
            sum += this[BinOf(local)];
            local = (local + Day - barLength % Day) % Day;
        }

        return sum;
    }

    /// <inheritdoc cref="StateCodec.Pass{T}"/>
    public DayProfile Pass(StateCodec state)
    {
        var factors = state.IsRestoring ? new float[Bins] : _factors;
        state.Transfer<float>(factors);
        state.Require(Array.TrueForAll(factors, factor => factor is > 1e-4f and < 1e4f), "a time-of-day factor");
        return !state.IsRestoring ? this : factors.AsSpan().ContainsAnyExcept(1f) ? new DayProfile(factors) : Flat;
    }
}
