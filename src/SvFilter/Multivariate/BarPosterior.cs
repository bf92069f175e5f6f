namespace SvFilter.Multivariate;

/// <summary>Turns a Gaussian prior and one bar's returns into the posterior's mean and covariance.</summary>
/// <remarks>
/// Shimada and Tsukuda stop at the mode h* and S = L·L′, the inverse of the curvature there (A.5)–(A.7). The next term
/// of the expansion removes their bias. In the coordinates h = h* + L·u, with B[j] the derivative of ℓ″ in u[j],
/// F = Σ ∂²ℓ″/∂u[j]², c[j] = tr(B[j])/2 and N[i,j] = tr(B[i]·B[j]):
/// <code>
/// mean of u = c      covariance of u = I + F/2 + N/2 + Σ c[j]·B[j]      log p(y) gains tr(F)/8 + c·c/2 + tr(N)/12
/// </code>
/// B and F are central differences of ℓ″, so a law need not know its fourth derivatives.
/// </remarks>
internal sealed class BarPosterior(ReturnLaw law, int size)
{
    private const int MaxIterations = 200;
    private const double Difference = 1e-2;

    /// <summary>An expansion that would change the covariance by more than this share is scaled back to it.</summary>
    private const double Trusted = 0.5;

    private readonly double[] _mode = new double[size];
    private readonly double[] _trial = new double[size];
    private readonly double[] _slope = new double[size];
    private readonly double[] _step = new double[size];
    private readonly double[] _shift = new double[size];
    private readonly Square _priorPrecision = new(size);
    private readonly Square _bend = new(size);
    private readonly Square _spread = new(size);
    private readonly Square _root = new(size);
    private readonly Square _change = new(size);
    private readonly Square _scratch = new(size);
    private readonly Square[] _third = [.. Enumerable.Range(0, size).Select(_ => new Square(size))];

    /// <summary>Replaces the prior by the posterior, and returns log p(y).</summary>
    /// <remarks>Returns so large that no mode is found leave the prior as it is, and have no density.</remarks>
    public double Update(ReadOnlySpan<double> y, Span<double> mean, Square covariance)
    {
        _priorPrecision.Set(covariance);
        var priorLogDeterminant = _priorPrecision.Invert();
        var logDensity = FindMode(y, mean) - priorLogDeterminant / 2;
        if (!double.IsFinite(logDensity) || !_root.TrySetCholesky(_spread))
        {
            return double.NegativeInfinity;
        }

        var gain = Expand(y);
        var trust = Trusted / Math.Max(Trusted, Math.Sqrt(_change.Dot(_change)));
        _scratch.SetProduct(_root, _change);
        for (var i = 0; i < size; i++)
        {
            mean[i] = _mode[i] + trust * Dot(_root.Row(i), _shift);
            for (var j = 0; j <= i; j++)
            {
                covariance[i, j] = covariance[j, i] = _spread[i, j] + trust * Dot(_scratch.Row(i), _root.Row(j));
            }
        }

        return logDensity + trust * gain;
    }

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>Newton's method, with halved steps. Returns the log posterior at the mode plus log|S|/2.</summary>
    private double FindMode(ReadOnlySpan<double> y, ReadOnlySpan<double> prior)
    {
        prior.CopyTo(_trial);
        var best = double.NegativeInfinity;
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var value = LogPosterior(y, prior);
            if (!double.IsFinite(value) || value < best - 1e-9 * (1 + Math.Abs(best)))
            {
                if (iteration == 0)
                {
                    break;
                }

                for (var i = 0; i < size; i++)
                {
                    _trial[i] = (_trial[i] + _mode[i]) / 2;
                }

                continue;
            }

            best = value;
            _trial.CopyTo(_mode, 0);
            var logDeterminant = InvertCurvature();
            Array.Clear(_step);
            _spread.AddTimes(_slope, _step);
            if (Dot(_slope, _step) < 1e-14)
            {
                return value - logDeterminant / 2;
            }

            for (var i = 0; i < size; i++)
            {
                _trial[i] += _step[i];
            }
        }

        return double.NaN;
    }

    private double LogPosterior(ReadOnlySpan<double> y, ReadOnlySpan<double> prior)
    {
        var value = law.Evaluate(y, _trial, _slope, _bend);
        for (var i = 0; i < size; i++)
        {
            _step[i] = prior[i] - _trial[i];
        }

        for (var i = 0; i < size; i++)
        {
            var pull = Dot(_priorPrecision.Row(i), _step);
            _slope[i] += pull;
            value -= pull * _step[i] / 2;
        }

        return value;
    }

    /// <summary>
    /// Sets S. With correlated returns ℓ is not concave, so away from the mode this may need damping.
    /// </summary>
    private double InvertCurvature()
    {
        for (var damping = 0.0; double.IsFinite(damping); damping = 4 * damping + 1)
        {
            _spread.SetSum(_bend, _priorPrecision);
            _spread.AddToDiagonal(damping);
            var logDeterminant = _spread.Invert();
            if (!double.IsNaN(logDeterminant))
            {
                return logDeterminant;
            }
        }

        return double.NaN;
    }

    /// <summary>Sets the mean of u and the change in its covariance, and returns the gain in log p(y).</summary>
    private double Expand(ReadOnlySpan<double> y)
    {
        _change.Clear();
        _change.Add(_bend, size / (Difference * Difference));
        for (var j = 0; j < size; j++)
        {
            _third[j].Clear();
            for (var side = -1; side <= 1; side += 2)
            {
                for (var i = 0; i < size; i++)
                {
                    _trial[i] = _mode[i] + side * Difference * _root[i, j];
                }

                law.Evaluate(y, _trial, _slope, _bend);
                _third[j].Add(_bend, -side / (2 * Difference));
                _change.Add(_bend, -0.5 / (Difference * Difference));
            }

            Whiten(_third[j]);
            _shift[j] = _third[j].Trace() / 2;
        }

        Whiten(_change);
        var gain = _change.Trace() / 4 + Dot(_shift, _shift) / 2;
        for (var i = 0; i < size; i++)
        {
            _change.Add(_third[i], _shift[i]);
            for (var j = 0; j <= i; j++)
            {
                var n = _third[i].Dot(_third[j]);
                _change[i, j] += n / 2;
                _change[j, i] += i == j ? 0 : n / 2;
                gain += i == j ? n / 12 : 0;
            }
        }

        return gain;
    }

    private void Whiten(Square matrix)
    {
        _scratch.SetProduct(matrix, _root);
        matrix.SetTransposedProduct(_root, _scratch);
    }
}
