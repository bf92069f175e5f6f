using SvFilter.Multivariate;

namespace SvCalibrator.Multivariate;

/// <summary>Derivatives of a log likelihood in μ, Φ and Q.</summary>
internal sealed record StateScore(double[] Mean, Square Transition, Square Shock);

/// <summary>The Gaussian law of a whole path of states, of two bars or more, by its precision matrix.</summary>
internal sealed class PathPrior
{
    private readonly Autoregression _states;
    private readonly int _bars;
    private readonly int _size;
    private readonly Square _shockPrecision;
    private readonly Square _startPrecision;
    private readonly Square _first;
    private readonly Square _inner;

    public PathPrior(Autoregression states, int bars)
    {
        (_states, _bars, _size) = (states, bars, states.Mean.Length);
        _shockPrecision = states.Shock.Inverse(out var shockLogDeterminant);
        _startPrecision = states.Stationary.Inverse(out var startLogDeterminant);
        LogDeterminant = -startLogDeterminant - (bars - 1) * shockLogDeterminant;
        Link = _shockPrecision * states.Transition;
        LinkTransposed = Link.Transposed;
        var onward = LinkTransposed * states.Transition;
        _first = _startPrecision + onward;
        _inner = _shockPrecision + onward;
        var cells = Enumerable.Range(0, _size);
        if (cells.All(i => cells.All(j => i == j || Link[i, j] == 0)))
        {
            LinkProducts = Square.Of(_size, (i, j) => Link[i, i] * Link[j, j]);
        }
    }

    /// <summary>The log determinant of the precision.</summary>
    public double LogDeterminant { get; }

    /// <summary>K = Q⁻¹·Φ: the precision's block below the diagonal is −K.</summary>
    public Square Link { get; }

    public Square LinkTransposed { get; }

    /// <summary>K[i,i]·K[j,j] where K is diagonal, which makes K·G·K′ a product cell by cell; otherwise null.</summary>
    public Square? LinkProducts { get; }

    public Square DiagonalBlock(int bar) => bar == 0 ? _first : bar == _bars - 1 ? _shockPrecision : _inner;

    /// <summary>Adds the gradient of the log density to <paramref name="slope"/>, and returns its exponent.</summary>
    public double AddSlope(ReadOnlySpan<double> path, Span<double> slope)
    {
        var (size, mean) = (_size, _states.Mean);
        Span<double> before = new double[size];
        Span<double> shortfall = new double[size];
        Span<double> pull = new double[size];
        var exponent = 0.0;
        for (var t = 0; t < _bars; t++)
        {
            // The shortfall of the states below their prediction: Φ·(h[t−1] − μ) − (h[t] − μ).
            var h = path.Slice(t * size, size);
            for (var i = 0; i < size; i++)
            {
                shortfall[i] = mean[i] - h[i];
                pull[i] = 0;
            }

            _states.Transition.AddTimes(before, shortfall);
            (t == 0 ? _startPrecision : _shockPrecision).AddTimes(shortfall, pull);
            for (var i = 0; i < size; i++)
            {
                exponent -= pull[i] * shortfall[i] / 2;
                slope[t * size + i] += pull[i];
                before[i] = h[i] - mean[i];
                shortfall[i] = -shortfall[i];
            }

            if (t > 0)
            {
                LinkTransposed.AddTimes(shortfall, slope.Slice((t - 1) * size, size));
            }
        }

        return exponent;
    }

    /// <summary>The derivatives of log p(h) + v·∇log p(h) + tr(S·∇²log p(h))/2.</summary>
    /// <remarks>
    /// As log p is quadratic, they are those of a complete-data likelihood, with x·x′ + x·v′ + v·x′ + S in the place of
    /// the squares of x = h − μ.
    /// </remarks>
    /// <param name="path">h.</param>
    /// <param name="shift">v.</param>
    /// <param name="spreads">The diagonal blocks of S.</param>
    /// <param name="lagged">The sum of the blocks below them. It is used up.</param>
    public StateScore Score(double[] path, double[] shift, Square[] spreads, Square lagged)
    {
        var size = _size;
        var (x, shifted) = (new double[path.Length], new double[path.Length]);
        for (var n = 0; n < path.Length; n++)
        {
            x[n] = path[n] - _states.Mean[n % size];
            shifted[n] = path[n] + shift[n];
        }

        void AddProducts(Square sum, int later, int earlier)
        {
            var xs = x.AsSpan(earlier * size, size);
            var vs = shift.AsSpan(earlier * size, size);
            for (var i = 0; i < size; i++)
            {
                var row = sum.Row(i);
                var (xi, vi) = (x[later * size + i], shift[later * size + i]);
                for (var j = 0; j < row.Length; j++)
                {
                    row[j] += xi * (xs[j] + vs[j]) + vi * xs[j];
                }
            }
        }

        var (first, last, inner) = (new Square(size), new Square(size), new Square(size));
        for (var t = 0; t < _bars; t++)
        {
            var sum = t == 0 ? first : t == _bars - 1 ? last : inner;
            sum.Add(spreads[t]);
            AddProducts(sum, t, t);
            if (t > 0)
            {
                AddProducts(lagged, t, t - 1);
            }
        }

        var phi = _states.Transition;
        var unexplained = lagged - phi * (first + inner);
        var residual = inner + last - unexplained * phi.Transposed - phi * lagged.Transposed;
        var byShock = 0.5 * (_shockPrecision * residual * _shockPrecision - (_bars - 1) * _shockPrecision);
        var byStationary = 0.5 * (_startPrecision * first * _startPrecision - _startPrecision);

        // W depends on Φ and Q through Lyapunov's equation, whose adjoint is the same equation in Φ′.
        var adjoint = Autoregression.Lyapunov(phi.Transposed, byStationary)!;
        var byTransition = _shockPrecision * unexplained + 2 * (adjoint * phi * _states.Stationary);
        return new(ByMean(shifted), byTransition, byShock + adjoint);
    }

    private double[] ByMean(double[] path)
    {
        var slope = new double[path.Length];
        var byMean = new double[_size];
        AddSlope(path, slope);
        for (var n = 0; n < slope.Length; n++)
        {
            byMean[n % _size] -= slope[n];
        }

        return byMean;
    }
}
