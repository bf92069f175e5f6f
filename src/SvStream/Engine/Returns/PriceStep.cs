using SvStream.Engine.State;

namespace SvStream.Engine.Returns;

/// <summary>Learns the least amount by which a price moves, and how often it does not move at all.</summary>
internal sealed class PriceStep(double? stated)
{
    /// <summary>
    /// The step is the least move in the last one or two blocks, so that it follows a change of tick size.
    /// </summary>
    private const int Block = 250;
    private const int EnoughMoves = 10;
    private const int BarsRemembered = 500;

    private double _least = double.PositiveInfinity;
    private double _leastBefore = double.PositiveInfinity;
    private long _moves;
    private long _bars;
    private double _zeroShare;
    private double _meanMove;
    private long _zeroRun;

    /// <summary>In units of price; 0 while it is unknown.</summary>
    public double Size => stated ?? (_moves < EnoughMoves ? 0 : Math.Min(_least, _leastBefore));

    /// <summary>The largest move that a zero may stand for; 0 where zeros are too rare to distort a fit.</summary>
    /// <remarks>
    /// That is half a step, unless zeros are far more common than the step explains, as where trades rest at one quote.
    /// Then it is the move below which that share of all moves would lie.
    /// </remarks>
    public double Resolution => stated / 2
        ?? (_zeroShare > 0.015 && _zeroShare * _bars >= 5 ? Math.Max(Size / 2, _zeroShare * _meanMove) : 0);

    /// <summary>The price has never moved, or has stood still for longer than its step can explain.</summary>
    public bool IsStuck => _zeroRun > 0
        && (_moves == 0 || (_zeroRun >= 4 && _zeroRun * Math.Log(Math.Min(Math.Sqrt(_zeroShare), 0.9)) < -7));

    public void Note(double change, double level)
    {
        // Adjusted and averaged prices differ from an equal one by rounding alone.
        var moved = Math.Abs(change) > 1e-12 * Math.Abs(level);
        _zeroRun = moved ? 0 : _zeroRun + 1;
        if (moved)
        {
            _least = Math.Min(_least, Math.Abs(change));
            if (++_moves % Block == 0)
            {
                (_leastBefore, _least) = (_least, double.PositiveInfinity);
            }
        }

        if (!IsStuck)
        {
            var weight = Math.Min(++_bars, BarsRemembered);
            _zeroShare += ((moved ? 0 : 1) - _zeroShare) / weight;
            var cap = _moves > EnoughMoves ? 10 * _meanMove + Size : double.PositiveInfinity;
            _meanMove += (Math.Min(Math.Abs(change), cap) - _meanMove) / weight;
        }
    }

    public void Transfer(StateCodec state)
    {
        state.Transfer(ref _least);
        state.Transfer(ref _leastBefore);
        state.Transfer(ref _moves);
        state.Transfer(ref _bars);
        state.Transfer(ref _zeroShare);
        state.Transfer(ref _meanMove);
        state.Transfer(ref _zeroRun);
        static bool IsStep(double step) => step is (> 0 and < 1e19) or double.PositiveInfinity;
        state.Require(
            IsStep(_least) && IsStep(_leastBefore) && (_moves == 0 || double.IsFinite(Math.Min(_least, _leastBefore))),
            "the price step");
        state.Require(_meanMove is >= 0 and < 1e19, "the mean move");
        state.Require(_moves >= 0 && _bars >= 0 && _zeroRun >= 0 && _zeroShare is >= 0 and <= 1, "the share of zeros");
    }
}
