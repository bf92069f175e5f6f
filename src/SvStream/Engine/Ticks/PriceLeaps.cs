using System.Runtime.CompilerServices;
using SvStream.Engine.Settings;
using SvStream.Engine.State;

namespace SvStream.Engine.Ticks;

/// <summary>
/// Tells a bad print from a real jump. Only a price that comes straight back is refuted, so no crash is screened away.
/// </summary>
internal sealed class PriceLeaps(SymbolSettings settings)
{
    /// <summary>
    /// A leap is this many times the mean move between ticks that differ, and at least the least leap.
    /// </summary>
    private const double UsualMoves = 25;
    private const double LeastLeap = 0.002;
    private const int MovesRemembered = 64;

    /// <summary>Ticks in which the price must come back. Two lets a bad print be repeated once.</summary>
    private const int Witnesses = 2;

    private readonly bool _on = settings.ScreenOutliers && !settings.Returns && !settings.Bar.IsRows;

    // The time in which the price must come back. It is not the grace, which must change no estimate.
    private readonly long _patience =
        Math.Clamp(settings.Bar.Length.Ticks, 10 * TimeSpan.TicksPerSecond, 5 * TimeSpan.TicksPerMinute);

    private double _usualMove = 0.001;
    private int _moves = 1;
    private double _last = double.NaN;

    public double Last => _last;

    private double Leap => UsualMoves * _usualMove > LeastLeap ? UsualMoves * _usualMove : LeastLeap;

    /// <summary>A row with a range is a whole bar, which is never dropped.</summary>
    public bool Suspects(in Tick tick) =>
        _on && Math.Abs(tick.Price - _last) > Leap * (tick.Price < _last ? tick.Price : _last)
            && double.IsNaN(tick.High);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(double price)
    {
        var move = Math.Abs(price - _last) / price;
        _last = price;
        if (move > 0)
        {
            Learn(move);
        }
    }

    /// <summary>Refuted leaps raise the bar too, or a price that bounces by one coarse step would never pass.</summary>
    public void NoteRefuted() => Learn(Leap);

    /// <summary>Judges the first held tick. No other has come for <paramref name="heldFor"/> of wall time.</summary>
    public Verdict Judge(List<HeldTick> held, long heldFor, bool pressed)
    {
        var suspect = held[0];
        if (!Suspects(suspect.Tick))
        {
            return Verdict.Pass;
        }

        var deadline = suspect.Time + _patience;
        var leap = Math.Abs(Math.Log(suspect.Tick.Price / _last));
        var witnesses = 0;
        foreach (var next in held.Skip(1).Where(next => next.Time >= suspect.Time))
        {
            if (next.Time <= deadline && Math.Abs(Math.Log(next.Tick.Price / _last)) < leap / 4)
            {
                return Verdict.Refuted;
            }

            if (next.Time > deadline || ++witnesses == Witnesses)
            {
                return Verdict.Pass;
            }
        }

        return pressed || heldFor > _patience ? Verdict.Pass : Verdict.Wait;
    }

    public void Transfer(StateCodec state)
    {
        state.Transfer(ref _usualMove);
        state.Transfer(ref _last);
        _moves = state.PassCount(_moves, MovesRemembered);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Learn(double move)
    {
        var leap = Leap;
        _moves = Math.Min(_moves + 1, MovesRemembered);
        _usualMove += ((move < leap ? move : leap) - _usualMove) / _moves;
    }
}
