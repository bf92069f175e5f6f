using SvStream.Engine.State;

namespace SvStream.Engine.Calendar;

/// <summary>Learns how far apart a symbol's bars come: the length of a row, and how thinly the symbol trades.</summary>
internal sealed class Spacing
{
    private const int Remembered = 64;

    private readonly long[] _recent = new long[Remembered];
    private long _count;
    private long _grid;
    private long _usual;

    /// <summary>The step of the grid on which rows lie, in ticks; 0 if they lie on none.</summary>
    public long Grid => _grid;

    /// <summary>
    /// The lower tercile of recent distances. It is one bar for any symbol that often trades in the next bar.
    /// </summary>
    public long Usual => _usual;

    /// <summary>The mean of the recent distances, with or without those so long that they are likely closes.</summary>
    public double Mean(bool withCloses)
    {
        var (sum, count) = (0.0, 0);
        foreach (var distance in _recent.AsSpan(0, (int)Math.Min(_count, Remembered)))
        {
            (sum, count) = withCloses || distance / 30 <= _usual ? (sum + distance, count + 1) : (sum, count);
        }

        return sum / count;
    }

    public void Note(long distance)
    {
        _recent[_count++ % Remembered] = distance;
        if (_count > 16 && _count % 16 != 0)
        {
            return;
        }

        Span<long> sorted = stackalloc long[Remembered];
        sorted = Sort(sorted);
        _usual = sorted[(sorted.Length - 1) / 3];

        // A grid outlasts a sparse stretch, as long as the rows stay on it.
        var finest = sorted[sorted.Length / 8];
        _grid = _grid > 0 && _grid < finest && LieOn(sorted, _grid) ? _grid : LieOn(sorted, finest) ? finest : 0;

        // Some vendors cut the day's first bar short, so that the others start on the hour.
        var isRegular = sorted.Length >= 8 && sorted.Count(_usual) >= 0.45 * sorted.Length;
        _grid = isRegular && _usual >= 30 * TimeSpan.TicksPerMinute ? _usual : _grid;
    }

    public void Transfer(StateCodec state)
    {
        state.Transfer<long>(_recent);
        state.Transfer(ref _count);
        state.Transfer(ref _grid);
        state.Transfer(ref _usual);
        state.Require(
            _count is >= 0 and < long.MaxValue / 2 && _grid is 0 or >= TimeSpan.TicksPerSecond, "the spacing");
        state.Require(IsSpan(_usual) && IsSpan(_grid) && Array.TrueForAll(_recent, IsSpan), "a distance");
    }

    private static bool IsSpan(long ticks) => ticks >= 0 && ticks <= DateTime.MaxValue.Ticks;

    private static bool LieOn(Span<long> distances, long step)
    {
        var on = 0;
        foreach (var distance in distances)
        {
            on += step >= TimeSpan.TicksPerSecond && distance > 0 && distance % step == 0 ? 1 : 0;
        }

        return on >= 0.75 * distances.Length;
    }

    private Span<long> Sort(Span<long> scratch)
    {
        _recent.CopyTo(scratch);
        scratch = scratch[..(int)Math.Min(_count, Remembered)];
        scratch.Sort();
        return scratch;
    }
}
