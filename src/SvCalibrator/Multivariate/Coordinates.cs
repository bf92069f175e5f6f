using SvFilter.Multivariate;

namespace SvCalibrator.Multivariate;

/// <summary>Free coordinates for a model's parameters, in which every point is a valid, stationary model.</summary>
/// <remarks>
/// Zero is the starting model, and each coordinate is scaled by a guess at its standard error, so that the curvature
/// is nearly the same in all, however many series there are. Limits that real data reach (no volatility of volatility,
/// a singular matrix of shocks, normal tails, no noise) are squares of a coordinate, and so ordinary optima.
/// </remarks>
internal sealed class Coordinates
{
    /// <summary>Roughly how many standard errors a unit of any coordinate spans.</summary>
    public const double Reach = 10;

    private readonly MsvKind _kind;
    private readonly MsvParameters _start;
    private readonly double _unit;
    private readonly StateCoordinates _states;
    private readonly ReturnCoordinates _returns;

    public Coordinates(MsvModel start, int bars)
    {
        (_kind, _start, _unit) = (start.Kind, start.Parameters, Reach / Math.Sqrt(bars));
        _states = new(start);
        _returns = new(start);
        var counter = new Cursor([], _unit);
        Read(counter);
        Count = counter.Position;
    }

    /// <summary>The number of free parameters.</summary>
    public int Count { get; }

    /// <summary>The parameters at a point, and the means to write a gradient there in these coordinates.</summary>
    public (MsvParameters Parameters, Func<Evaluation, double[]> Chain) At(ReadOnlySpan<double> point)
    {
        var (parameters, chainStates, chainReturns) = Read(new([.. point], _unit));
        return (parameters, Chain);

        double[] Chain(Evaluation evaluation)
        {
            var gradient = new double[Count];
            var cursor = new Cursor(gradient, _unit);
            chainStates(evaluation.States, cursor);
            chainReturns(evaluation.Law, cursor);
            return gradient;
        }
    }

    /// <summary>
    /// The model with these parameters, or null if they are so extreme that rounding has spoilt them.
    /// </summary>
    public MsvModel? Model(MsvParameters parameters)
    {
        try
        {
            return new(_kind, parameters);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    private (MsvParameters, Action<StateScore, Cursor>, Action<LawScore, Cursor>) Read(Cursor cursor)
    {
        var (ofStates, chainStates) = _states.Read(_start, cursor);
        var (parameters, chainReturns) = _returns.Read(ofStates, cursor);
        return (parameters, chainStates, chainReturns);
    }
}

/// <summary>Walks through a point, or through a gradient in the same order.</summary>
/// <param name="values">The point or gradient. Past its end, a point is zero.</param>
/// <param name="unit">The step of a quantity of scale 1 for a unit of its coordinate.</param>
internal sealed class Cursor(double[] values, double unit)
{
    public int Position { get; private set; }

    /// <summary>The next offset from the start, of a quantity whose standard error is about scale/√bars.</summary>
    public double Take(double scale) => (Position++ < values.Length ? values[Position - 1] : 0) * scale * unit;

    /// <summary>Writes the derivative in the next quantity.</summary>
    public void Put(double scale, double derivative) => values[Position++] = derivative * scale * unit;

    /// <summary>A matrix of offsets, which are zero where the scale is.</summary>
    public Square Take(int size, Func<int, int, double> scale) =>
        Square.Of(size, (i, j) => scale(i, j) > 0 ? Take(scale(i, j)) : 0);

    public void Put(Func<int, int, double> scale, Square derivative)
    {
        for (var i = 0; i < derivative.Size; i++)
        {
            for (var j = 0; j < derivative.Size; j++)
            {
                if (scale(i, j) > 0)
                {
                    Put(scale(i, j), derivative[i, j]);
                }
            }
        }
    }
}
