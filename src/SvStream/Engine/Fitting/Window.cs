using SvStream.Engine.Calendar;
using SvStream.Engine.Returns;
using SvStream.Engine.State;

namespace SvStream.Engine.Fitting;

/// <summary>A symbol's latest samples, in a ring that grows to its capacity as they come.</summary>
/// <param name="capacity">The most samples.</param>
/// <param name="keepsVolumes">Whether the model reads volumes, for which others need no memory.</param>
internal sealed class Window(int capacity, bool keepsVolumes)
{
    private Slot[] _ring = new Slot[Math.Min(capacity, 16)];
    private float[] _volumes = keepsVolumes ? new float[Math.Min(capacity, 16)] : [];
    private long _count;

    /// <summary>The samples ever added.</summary>
    public long Count => _count;

    public void Add(in Sample sample)
    {
        if (_count == _ring.Length && _ring.Length < capacity)
        {
            Array.Resize(ref _ring, (int)Math.Min(capacity, 2L * _ring.Length));
            Array.Resize(ref _volumes, keepsVolumes ? _ring.Length : 0);
        }

        var place = _count++ % _ring.Length;
        _ring[place] = Slot.Of(sample);
        if (keepsVolumes)
        {
            _volumes[place] = sample.Volume;
        }
    }

    /// <summary>
    /// Up to <paramref name="most"/> samples before the one numbered <paramref name="end"/>. Nothing is copied, so
    /// another thread may read them for as long as the ring has room beyond them.
    /// </summary>
    public Stretch Before(long end, int most) =>
        new(_ring, _volumes, end - Math.Min(end, most), (int)Math.Min(end, most));

    public void Transfer(StateCodec state)
    {
        var length = state.PassCount(_ring.Length, capacity);
        state.Transfer(ref _count);
        state.Require(length > 0 && _count >= 0 && (length == capacity || _count <= length), "the window's length");
        Array.Resize(ref _ring, length);
        state.Transfer<Slot>(_ring);
        state.Require(
            !state.IsRestoring || _ring.Take((int)Math.Min(_count, length)).All(slot => slot.IsPossible),
            "a return in the window");

        // The model may have changed since the save.
        var hadVolumes = state.Pass(keepsVolumes);
        Array.Resize(ref _volumes, hadVolumes ? length : 0);
        state.Transfer<float>(_volumes);
        if (hadVolumes != keepsVolumes)
        {
            _volumes = [.. Enumerable.Repeat(float.NaN, keepsVolumes ? length : 0)];
        }
    }

    /// <summary>A sample in 16 bytes, as windows are most of the service's memory.</summary>
    /// <param name="Value">The return; or if that is zero its resolution, which no other return needs.</param>
    /// <param name="RangeRoot">As in the sample.</param>
    /// <param name="Minute">The minute of the day; or its complement, if the return is zero.</param>
    /// <param name="Bars">As in the sample.</param>
    internal readonly record struct Slot(double Value, float RangeRoot, short Minute, ushort Bars)
    {
        public bool IsPossible => Bars > 0 && !float.IsNaN(RangeRoot)
            && Minute is >= -LocalClock.MinutesPerDay and < LocalClock.MinutesPerDay
            && (Minute < 0 ? Value is >= 0 and <= float.MaxValue : Math.Abs(Value) < 1e19);

        public static Slot Of(in Sample sample) => sample.Return == 0
            ? new(sample.Resolution, sample.RangeRoot, (short)~sample.MinuteOfDay, sample.Bars)
            : new(sample.Return, sample.RangeRoot, (short)sample.MinuteOfDay, sample.Bars);

        public Sample ToSample(float volume) => Minute < 0
            ? new(0, RangeRoot, (float)Value, volume, (ushort)~Minute, Bars)
            : new(Value, RangeRoot, 0, volume, (ushort)Minute, Bars);
    }
}

/// <summary>Consecutive samples of a <see cref="Window"/>, oldest first.</summary>
internal readonly struct Stretch(Window.Slot[] ring, float[] volumes, long first, int length)
{
    public int Length => length;

    public Sample this[int index]
    {
        get
        {
            var place = (first + index) % ring.Length;
            return ring[place].ToSample(volumes.Length > 0 ? volumes[place] : float.NaN);
        }
    }
}
