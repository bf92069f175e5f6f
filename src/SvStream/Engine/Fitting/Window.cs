using SvStream.Engine.Calendar;
using SvStream.Engine.Returns;
using SvStream.Engine.State;

namespace SvStream.Engine.Fitting;

/// <summary>A symbol's latest samples, in a ring that grows to its capacity as they come.</summary>
internal sealed class Window(int capacity)
{
    private Sample[] _ring = new Sample[Math.Min(capacity, 16)];
    private long _count;

    /// <summary>The samples ever added.</summary>
    public long Count => _count;

    public void Add(in Sample sample)
    {
        if (_count == _ring.Length && _ring.Length < capacity)
        {
            Array.Resize(ref _ring, (int)Math.Min(capacity, 2L * _ring.Length));
        }

        _ring[_count++ % _ring.Length] = sample;
    }

    /// <summary>
    /// Up to <paramref name="most"/> samples before the one numbered <paramref name="end"/>. Nothing is copied, so
    /// another thread may read them for as long as the ring has room beyond them.
    /// </summary>
    public Stretch Before(long end, int most) => new(_ring, end - Math.Min(end, most), (int)Math.Min(end, most));

    public void Transfer(StateCodec state)
    {
        var length = state.PassCount(_ring.Length, capacity);
        state.Transfer(ref _count);
        state.Require(length > 0 && _count >= 0 && (length == capacity || _count <= length), "the window's length");
        Array.Resize(ref _ring, length);
        state.Transfer<Sample>(_ring);
        state.Require(
            !state.IsRestoring || Array.TrueForAll(_ring, sample => sample.MinuteOfDay < LocalClock.MinutesPerDay),
            "a time of day");
        state.Require(
            !state.IsRestoring || _ring.Take((int)Math.Min(_count, length))
                .All(sample => sample is { Bars: > 0, Return: > -1e19 and < 1e19 }
                    && float.IsFinite(sample.Resolution) && !float.IsNaN(sample.RangeRoot)),
            "a return in the window");
    }
}

/// <summary>Consecutive samples of a <see cref="Window"/>, oldest first.</summary>
internal readonly struct Stretch(Sample[] ring, long first, int length)
{
    public int Length => length;

    public ref readonly Sample this[int index] => ref ring[(first + index) % ring.Length];
}
