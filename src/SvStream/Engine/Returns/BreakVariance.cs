using SvStream.Engine.State;

namespace SvStream.Engine.Returns;

/// <summary>Learns how much variance falls in a market's closes, beside that in its bars.</summary>
internal sealed class BreakVariance
{
    /// <summary>The weight that history keeps at each break: a memory of about half a year of nights.</summary>
    private const double Retention = 0.992;

    /// <summary>
    /// One mistaken price must not swamp the estimate: a break counts as at most this many sessions' variance.
    /// </summary>
    private const double Cap = 50;

    private double _breaks;
    private double _breakSquares;
    private double _bars;
    private double _barSquares;
    private double _returns;
    private double _scaledSquares;

    /// <summary>The breaks seen, older ones counting for less.</summary>
    public double Seen => _breaks;

    /// <summary>The variance of all breaks over that of all bars.</summary>
    private double Share => _barSquares > 0 ? _breakSquares / _barSquares : 0;

    /// <summary>The variance of one break, in average bars.</summary>
    public double InBars => _breaks > 0 ? Share * _bars / _breaks : 0;

    /// <summary>The variance of a stretch with its breaks, over that of as many average bars.</summary>
    /// <remarks>A break's return ends with the first bar after it, which must not count a second time.</remarks>
    public double Markup => _bars > 0 ? Thinning * (1 + Share) * _bars / (_bars + _breaks) : 1;

    /// <summary>
    /// The variance that accrues in a bar, over that which the filter sees. Where most bars are empty, variance comes
    /// with the trades and not with the clock, and returns scaled by their gaps overstate it.
    /// </summary>
    private double Thinning => _bars > 1.25 * _returns && _scaledSquares > 0
        ? Math.Min(_barSquares / _bars / (_scaledSquares / _returns), 1)
        : 1;

    public void NoteBar(double y, int bars)
    {
        _bars += bars;
        _barSquares += y * y;
        _returns++;
        _scaledSquares += y * y / bars;
    }

    public void NoteBreak(double y)
    {
        _breakSquares = Retention * (_breakSquares + Math.Min(y * y, Cap * _barSquares / (_breaks + 1)));
        _breaks = Retention * (_breaks + 1);
        _bars *= Retention;
        _barSquares *= Retention;
        _returns *= Retention;
        _scaledSquares *= Retention;
    }

    public void Transfer(StateCodec state)
    {
        state.Transfer(ref _breaks);
        state.Transfer(ref _breakSquares);
        state.Transfer(ref _bars);
        state.Transfer(ref _barSquares);
        state.Transfer(ref _returns);
        state.Transfer(ref _scaledSquares);
        state.Require(_breaks is 0 or (> 0.5 and < 1e6) && _bars is >= 0 and < 1e18, "the count of breaks");
        state.Require(
            _barSquares is >= 0 and < 1e60 && _breakSquares >= 0 && _breakSquares <= 1e9 * _barSquares + 1e-300,
            "the variance of breaks");
    }
}
