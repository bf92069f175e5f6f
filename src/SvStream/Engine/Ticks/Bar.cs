using System.Runtime.CompilerServices;

namespace SvStream.Engine.Ticks;

/// <summary>The prices of a half-open span of time, or of one row.</summary>
/// <param name="Start">In 100 ns ticks of UTC. For a row it is the row's time, or <see cref="NoTime"/>.</param>
/// <param name="End">Likewise; for a row it equals the start.</param>
/// <param name="CloseTime">The time of the tick that gave the close.</param>
/// <param name="Close">The price with the latest time.</param>
/// <param name="High">The highest price.</param>
/// <param name="Low">The lowest price.</param>
/// <param name="Volume">The summed size, or NaN.</param>
internal readonly record struct Bar(
    long Start,
    long End,
    long CloseTime,
    double Close,
    double High,
    double Low,
    double Volume)
{
    public const long NoTime = -1;

    public bool HasTime => Start != NoTime;

    public DateTime? Time => HasTime ? new DateTime(End, DateTimeKind.Utc) : null;

    /// <summary>
    /// A bar of one tick. A row's range counts only where it is made of prices, and includes its close.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bar Of(in Tick tick, long start, long end)
    {
        var ranged = tick.Low > 0 && tick.High >= tick.Low && tick.High < Screen.HighestPrice;
        return new Bar(
            start,
            end,
            tick.Time?.Ticks ?? NoTime,
            tick.Price,
            ranged && tick.High > tick.Price ? tick.High : tick.Price,
            ranged && tick.Low < tick.Price ? tick.Low : tick.Price,
            tick.Size is >= 0 and < 1e30 ? tick.Size : double.NaN);
    }

    /// <summary>Adds what arrived later, which wins a tie for the close.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bar With(in Bar later) => new(
        Start,
        End,
        Math.Max(CloseTime, later.CloseTime),
        later.CloseTime >= CloseTime ? later.Close : Close,
        later.High > High ? later.High : High,
        later.Low < Low ? later.Low : Low,
        double.IsNaN(later.Volume) ? Volume : double.IsNaN(Volume) ? later.Volume : Volume + later.Volume);
}
