namespace SvFilter.Multivariate;

/// <summary>y = exp(h/2)∘z, where z is normal or t with correlation R: Yu's models 1–4 and 6.</summary>
/// <remarks>
/// With P = R⁻¹, M[i,j] = P[i,j]·z[i]·z[j], m its row sums and q their total, ℓ = G(q) − (log|R| + Σh)/2. Each cell of
/// M is an exponential in h, so q′ = −m, q″ = (M + diag m)/2, and tr(S·q″) = Σ M[i,j]·w[i,j] with
/// w[i,j] = (S[i,i] + S[j,j] + 2·S[i,j])/4. For normal shocks, ℓ″ is Shimada and Tsukuda's (A.4).
/// </remarks>
internal sealed class ConstantCorrelationLaw(Square correlation, double nu) : ReturnLaw
{
    private readonly double[] _z = new double[correlation.Size];
    private readonly double[] _m = new double[correlation.Size];
    private readonly double[] _sm = new double[correlation.Size];
    private readonly double[] _mw = new double[correlation.Size];
    private readonly Square _byCorrelation = new(correlation.Size);
    private double _byNu;

    // These belong to the series that the last bar observed. P is zero in the rows and columns of the others.
    private readonly bool[] _observed = new bool[correlation.Size];
    private readonly Square _precision = new(correlation.Size);
    private readonly Square _byPrecision = new(correlation.Size);
    private Radial _radial = new(0, nu);
    private double _logDeterminant;
    private int _scoredBars;

    public override double Evaluate(ReadOnlySpan<double> y, ReadOnlySpan<double> h, Span<double> slope, Square bend)
    {
        var q = Standardize(y, h);
        var g = _radial.At(q);
        var value = g.Value - _logDeterminant / 2;
        var (z, m) = (_z, _m);
        for (var i = 0; i < z.Length; i++)
        {
            var half = _observed[i] ? 0.5 : 0;
            value -= half * h[i];
            slope[i] = -half - g.First * m[i];
            var row = bend.Row(i);
            var precision = _precision.Row(i);
            var (ofZ, ofM) = (-g.First * z[i] / 2, -g.Second * m[i]);
            for (var j = 0; j < row.Length; j++)
            {
                row[j] = ofZ * precision[j] * z[j] + ofM * m[j];
            }

            row[i] -= g.First * m[i] / 2;
        }

        return value;
    }

    public override void Skew(ReadOnlySpan<double> y, ReadOnlySpan<double> h, Square s, Span<double> skew)
    {
        // tr(S·ℓ″) = G′·τ + G″·κ.
        var q = Standardize(y, h);
        var g = _radial.At(q);
        var (tau, kappa) = Contract(s);
        for (var i = 0; i < skew.Length; i++)
        {
            skew[i] = -(g.First * _mw[i] + (g.Second * tau + g.Third * kappa + g.Second * _sm[i]) * _m[i]) / 2;
            for (var j = 0; !_radial.IsNormal && j < skew.Length; j++)
            {
                skew[i] -= g.Second * _precision[i, j] * _z[i] * _z[j] * _sm[j] / 2;
            }
        }
    }

    public override void AddScore(ReadOnlySpan<double> y, ReadOnlySpan<double> h, Square s, ReadOnlySpan<double> v)
    {
        // The sum is G + G′·(τ/2 − v·m) + G″·κ/2, and P enters it through M alone.
        var q = Standardize(y, h);
        var g = _radial.At(q);
        var byQ = g.First;
        if (!_radial.IsNormal)
        {
            var (tau, kappa) = Contract(s);
            var weight = tau / 2;
            for (var i = 0; i < v.Length; i++)
            {
                weight -= v[i] * _m[i];
            }

            var byNu = _radial.ByNu(q);
            byQ += g.Second * weight + g.Third * kappa / 2;
            _byNu += byNu.Value + byNu.First * weight + byNu.Second * kappa / 2;
        }

        for (var i = 0; i < v.Length; i++)
        {
            // Whatever depends on one index alone may go to the row's, as the matrix is made symmetric later.
            var byRow = byQ + g.Second * _sm[i] + g.First * (s[i, i] / 4 - v[i]);
            var row = _byPrecision.Row(i);
            var spread = s.Row(i);
            for (var j = 0; j < row.Length; j++)
            {
                row[j] += _z[i] * _z[j] * (byRow + g.First * spread[j] / 4);
            }
        }

        _scoredBars++;
    }

    public override LawScore Score()
    {
        SettleScore();
        return new(0.5 * (_byCorrelation + _byCorrelation.Transposed), _byNu);
    }

    public override Square Covariance(ReadOnlySpan<double> mean, Square covariance)
    {
        var result = new Square(correlation.Size);
        for (var i = 0; i < result.Size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var spread = covariance[i, i] + covariance[j, j] + 2 * covariance[i, j];
                result[i, j] = result[j, i] = correlation[i, j] * Math.Exp((mean[i] + mean[j]) / 2 + spread / 8);
            }
        }

        return result;
    }

    /// <summary>Sets z and m, and returns q.</summary>
    private double Standardize(ReadOnlySpan<double> y, ReadOnlySpan<double> h)
    {
        var (z, m) = (_z, _m);
        var same = true;
        for (var i = 0; i < z.Length; i++)
        {
            var missing = double.IsNaN(y[i]);
            same &= missing != _observed[i];
            z[i] = missing ? 0 : y[i] * Math.Exp(-h[i] / 2);
            m[i] = 0;
        }

        if (!same)
        {
            Marginalize(y);
        }

        _precision.AddTimes(z, m);
        var q = 0.0;
        for (var i = 0; i < z.Length; i++)
        {
            m[i] *= z[i];
            q += m[i];
        }

        return q;
    }

    /// <summary>Sets S·m and the row sums of M∘w, and returns τ = tr(S·q″) and κ = m′·S·m.</summary>
    private (double Tau, double Kappa) Contract(Square s)
    {
        var (z, m) = (_z, _m);
        var (tau, kappa) = (0.0, 0.0);
        for (var i = 0; i < z.Length; i++)
        {
            var spread = s.Row(i);
            var precision = _precision.Row(i);
            var (sm, mw) = (0.0, 0.0);
            for (var j = 0; j < spread.Length; j++)
            {
                sm += spread[j] * m[j];
                mw += precision[j] * z[j] * (spread[i] + s[j, j] + 2 * spread[j]);
            }

            (_sm[i], _mw[i]) = (sm, mw * z[i] / 4);
            tau += _mw[i];
            kappa += sm * m[i];
        }

        return (tau, kappa);
    }

    private void Marginalize(ReadOnlySpan<double> y)
    {
        SettleScore();
        var count = 0;
        for (var i = 0; i < y.Length; i++)
        {
            _observed[i] = !double.IsNaN(y[i]);
            count += _observed[i] ? 1 : 0;
            for (var j = 0; j <= i; j++)
            {
                _precision[i, j] = _precision[j, i] = i == j ? 1 : _observed[i] && _observed[j] ? correlation[i, j] : 0;
            }
        }

        _logDeterminant = _precision.Invert();
        _radial = new(count, nu);
        for (var i = 0; i < y.Length; i++)
        {
            _precision[i, i] *= _observed[i] ? 1 : 0;
        }
    }

    /// <summary>Turns the derivative in the present P into one in R, by dP = −P·dR·P and d log|R| = tr(P·dR).</summary>
    private void SettleScore()
    {
        if (_scoredBars > 0)
        {
            _byCorrelation.Add(_precision * _byPrecision * _precision, -1);
            _byCorrelation.Add(_precision, -_scoredBars / 2.0);
            _byPrecision.Clear();
            _scoredBars = 0;
        }
    }
}
