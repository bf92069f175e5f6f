using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using SvFilter.Multivariate;

namespace SvFilter.Tests.Multivariate;

/// <summary>
/// A bootstrap filter for a pair, written from the papers' equations, that shares no code with the product.
/// </summary>
internal sealed class ParticleFilter
{
    private readonly MsvParameters _p;
    private readonly Random _random = new(1);
    private readonly double[] _noise;
    private double[][] _particles;
    private double[][] _spare;

    public ParticleFilter(MsvModel model, int count)
    {
        _p = model.Parameters;
        _particles = [.. Enumerable.Range(0, count).Select(_ => _p.Mu.ToArray())];
        _spare = [.. _particles.Select(h => h.ToArray())];
        _noise = new double[count * _p.Mu.Length];
        for (var bar = 0; bar < 80; bar++)
        {
            Move();
        }
    }

    /// <summary>Takes in a bar, and gives its predictive log density and the filtered covariance.</summary>
    public (double LogScore, double First, double Second, double Cross) Update(double[] y)
    {
        Move();
        var weights = new double[_particles.Length];
        var (total, first, second, cross) = (0.0, 0.0, 0.0, 0.0);
        for (var n = 0; n < weights.Length; n++)
        {
            var (a, b, c) = Covariance(_particles[n]);
            var weight = weights[n] = Density(y, a, b, c);
            (total, first, second, cross) =
                (total + weight, first + weight * a, second + weight * b, cross + weight * c);
        }

        var (source, reached, offset) = (0, weights[0], _random.NextDouble());
        for (var n = 0; n < weights.Length; n++)
        {
            while (reached < (n + offset) * total / weights.Length && source < weights.Length - 1)
            {
                reached += weights[++source];
            }

            _particles[source].AsSpan().CopyTo(_spare[n]);
        }

        (_particles, _spare) = (_spare, _particles);
        var count = y.Count(double.IsFinite);
        var constant = _p.Nu is { } nu
            ? SpecialFunctions.GammaLn((nu + count) / 2) - SpecialFunctions.GammaLn(nu / 2)
                - count * Math.Log(Math.PI * (nu - 2)) / 2
            : -count * Math.Log(2 * Math.PI) / 2;
        return (constant + Math.Log(total / weights.Length), first / total, second / total, cross / total);
    }

    private double Density(double[] y, double a, double b, double c)
    {
        var (count, determinant, q) = (double.IsNaN(y[0]), double.IsNaN(y[1])) switch
        {
            (true, true) => (0, 1, 0),
            (true, false) => (1, b, y[1] * y[1] / b),
            (false, true) => (1, a, y[0] * y[0] / a),
            _ => (2, a * b - c * c, (b * y[0] * y[0] - 2 * c * y[0] * y[1] + a * y[1] * y[1]) / (a * b - c * c)),
        };
        return (_p.Nu is { } nu ? Math.Pow(1 + q / (nu - 2), -(nu + count) / 2) : Math.Exp(-q / 2))
            / Math.Sqrt(determinant);
    }

    private (double, double, double) Covariance(double[] h)
    {
        if (_p is { Loadings: { } d, Noise: { } sd })
        {
            var factor = Math.Exp(h[0]);
            return (d[0] * d[0] * factor + sd[0] * sd[0], d[1] * d[1] * factor + sd[1] * sd[1], d[0] * d[1] * factor);
        }

        var (a, b) = (Math.Exp(h[0]), Math.Exp(h[1]));
        var rho = h.Length == 3 ? (Math.Exp(h[2]) - 1) / (Math.Exp(h[2]) + 1) : _p.Correlation?[0][1] ?? 0;
        return (a, b, rho * Math.Sqrt(a * b));
    }

    private void Move()
    {
        Normal.Samples(_random, _noise, 0, 1);
        var (size, rho) = (_p.Mu.Length, _p.VolatilityCorrelation?[0][1] ?? 0);
        for (var n = 0; n < _particles.Length; n++)
        {
            var h = _particles[n];
            for (var i = 0; i < size; i++)
            {
                var shock = i == 1
                    ? rho * _noise[n * size] + Math.Sqrt(1 - rho * rho) * _noise[n * size + 1]
                    : _noise[n * size + i];
                var spillover = _p.Spillover is { } rows ? rows[i][1 - i] * (h[1 - i] - _p.Mu[1 - i]) : 0;
                _spare[n][i] = _p.Mu[i] + _p.Phi[i] * (h[i] - _p.Mu[i]) + spillover + _p.Sigma[i] * shock;
            }
        }

        (_particles, _spare) = (_spare, _particles);
    }
}
