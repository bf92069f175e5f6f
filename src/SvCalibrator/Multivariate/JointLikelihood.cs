using SvFilter.Multivariate;

namespace SvCalibrator.Multivariate;

/// <summary>A log likelihood and its derivatives in the parameters of the states and of the returns.</summary>
internal sealed record Evaluation(double LogLikelihood, StateScore States, LawScore Law);

/// <summary>
/// The joint Laplace approximation of Skaug and Yu (3), with its exact gradient, for any of the models.
/// </summary>
/// <remarks>
/// L = log p(y, h*) − log|H|/2 + const, at the mode h*. With S = H⁻¹, c the gradient in h of −log|H|/2 and v = S·c,
/// the mode's own movement included, dL is the derivative of log p + v·∇log p + tr(S·∇²log p)/2 at fixed h, v and S.
/// </remarks>
internal sealed class JointLikelihood
{
    private const int MaxIterations = 150;

    /// <summary>The largest Newton step left at the mode. Its first-order effect is added to the results.</summary>
    private const double Tolerance = 1e-6;

    private readonly IReadOnlyList<double[]> _returns;
    private readonly int _size;
    private readonly BlockTridiagonal _curvature;

    // Each bar's −ℓ″ while the mode is sought, and its block of S afterwards.
    private readonly Square[] _blocks;
    private readonly double[] _path;
    private readonly double[] _slope;
    private readonly double[] _step;
    private readonly double[] _shift;
    private double[]? _lastMode;

    public JointLikelihood(IReadOnlyList<double[]> returns, int states)
    {
        (_returns, _size) = (returns, states);
        _curvature = new(returns.Count, states);
        _blocks = [.. returns.Select(_ => new Square(states))];
        _path = new double[returns.Count * states];
        _slope = new double[_path.Length];
        _step = new double[_path.Length];
        _shift = new double[_path.Length];
    }

    /// <summary>Null where no mode is found. The search starts from the last mode.</summary>
    public Evaluation? Evaluate(MsvModel model)
    {
        var prior = new PathPrior(model.States, _returns.Count);
        var law = model.CreateLaw();
        for (var n = 0; n < _path.Length; n++)
        {
            _path[n] = _lastMode?[n] ?? model.States.Mean[n % _size];
        }

        var logLikelihood = FindMode(prior, law) + prior.LogDeterminant / 2;
        if (!double.IsFinite(logLikelihood))
        {
            return null;
        }

        var lagged = _curvature.Invert(prior, _blocks);
        var skew = _slope;
        for (var t = 0; t < _blocks.Length; t++)
        {
            law.Skew(_returns[t], Bar(_path, t), _blocks[t], Bar(skew, t));
        }

        _curvature.Solve(prior, skew, _shift);
        _lastMode ??= new double[_path.Length];
        for (var n = 0; n < _path.Length; n++)
        {
            logLikelihood += skew[n] * _step[n];
            _shift[n] += _step[n];
            _lastMode[n] = _path[n] + _step[n];
        }

        for (var t = 0; t < _blocks.Length; t++)
        {
            law.AddScore(_returns[t], Bar(_path, t), _blocks[t], Bar(_shift, t));
        }

        return new(logLikelihood, prior.Score(_path, _shift, _blocks, lagged), law.Score());
    }

    private Span<double> Bar(double[] values, int bar) => values.AsSpan(bar * _size, _size);

    /// <summary>Newton's method, with halved steps. Returns the exponent at the mode less log|H|/2, or NaN.</summary>
    private double FindMode(PathPrior prior, ReturnLaw law)
    {
        var best = double.NegativeInfinity;
        var length = 0.0;
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var value = 0.0;
            for (var t = 0; t < _blocks.Length; t++)
            {
                value += law.Evaluate(_returns[t], Bar(_path, t), Bar(_slope, t), _blocks[t]);
            }

            value += prior.AddSlope(_path, _slope);
            if (!double.IsFinite(value) || value < best - 1e-9 * (_path.Length + Math.Abs(best)))
            {
                if (length < 1e-9)
                {
                    break;
                }

                length /= 2;
                Move(-length);
                continue;
            }

            // With correlated returns ℓ is not concave, so away from the mode H may need damping.
            var damping = 0.0;
            double logDeterminant;
            while (double.IsNaN(logDeterminant = _curvature.Factorize(prior, _blocks, damping)) && damping < 1e12)
            {
                damping = 4 * damping + 0.25;
            }

            _curvature.Solve(prior, _slope, _step);
            var largest = 0.0;
            foreach (var step in _step)
            {
                largest = Math.Max(largest, Math.Abs(step));
            }

            if (!(largest > Tolerance))
            {
                return damping == 0 && largest >= 0 ? value - logDeterminant / 2 : double.NaN;
            }

            // The density is exponential in the states, so a quadratic says nothing of points far off.
            (best, length) = (value, Math.Min(1, 3 / largest));
            Move(length);
        }

        return double.NaN;
    }

    private void Move(double length)
    {
        for (var n = 0; n < _path.Length; n++)
        {
            _path[n] += length * _step[n];
        }
    }
}
