using MathNet.Numerics.Distributions;

namespace SvFilter.Multivariate;

/// <summary>A normal pair with the states (h₁, h₂, q) and the correlation tanh(q/2): Yu's model 5.</summary>
/// <remarks>
/// With z = y∘exp(−h/2), ℓ = log cosh(q/2) − log 2π − (h₁ + h₂)/2 − (z₁² + z₂²)·(1 + cosh q)/4 + z₁·z₂·sinh(q)/2.
/// The part in z is a sum of terms c·exp(a·state), whose derivatives are the same terms times powers of a.
/// </remarks>
internal sealed class DynamicCorrelationLaw : ReturnLaw
{
    private const int States = 3;

    private static readonly double[][] Exponents =
    [
        [-1, 0, 0], [0, -1, 0], [-1, 0, 1], [0, -1, 1], [-1, 0, -1], [0, -1, -1], [-0.5, -0.5, 1], [-0.5, -0.5, -1],
    ];

    // Equally spaced nodes integrate a smooth function against a normal density almost exactly.
    private static readonly (double Node, double Weight)[] Quadrature =
        [.. Enumerable.Range(-16, 33).Select(i => (0.4 * i, 0.4 * Normal.PDF(0, 1, 0.4 * i)))];

    private readonly double[] _terms = new double[Exponents.Length];

    public override double Evaluate(ReadOnlySpan<double> y, ReadOnlySpan<double> h, Span<double> slope, Square bend)
    {
        slope.Clear();
        bend.Clear();
        var value = 0.0;
        if (SetTerms(y, h) is { } rho)
        {
            value = Math.Log(Math.Cosh(h[2] / 2));
            slope[2] = rho / 2;
            bend[2, 2] = -(1 - rho * rho) / 4;
        }

        for (var i = 0; i < y.Length; i++)
        {
            slope[i] = double.IsNaN(y[i]) ? 0 : -0.5;
            value += slope[i] * (LogTwoPi + h[i]);
        }

        for (var n = 0; n < _terms.Length; n++)
        {
            var (term, a) = (_terms[n], Exponents[n]);
            value += term;
            for (var i = 0; i < States; i++)
            {
                slope[i] += term * a[i];
                var row = bend.Row(i);
                for (var j = 0; j < States; j++)
                {
                    row[j] -= term * a[i] * a[j];
                }
            }
        }

        return value;
    }

    public override void Skew(ReadOnlySpan<double> y, ReadOnlySpan<double> h, Square s, Span<double> skew)
    {
        skew.Clear();
        if (SetTerms(y, h) is { } rho)
        {
            skew[2] = -s[2, 2] * rho * (1 - rho * rho) / 8;
        }

        Span<double> sa = stackalloc double[States];
        for (var n = 0; n < _terms.Length; n++)
        {
            var a = Exponents[n];
            sa.Clear();
            s.AddTimes(a, sa);
            var weight = _terms[n] * (a[0] * sa[0] + a[1] * sa[1] + a[2] * sa[2]) / 2;
            for (var i = 0; i < States; i++)
            {
                skew[i] += weight * a[i];
            }
        }
    }

    public override void AddScore(ReadOnlySpan<double> y, ReadOnlySpan<double> h, Square s, ReadOnlySpan<double> v)
    {
        // All of this model's parameters belong to the states.
    }

    public override LawScore Score() => new();

    public override Square Covariance(ReadOnlySpan<double> mean, Square covariance)
    {
        // Weighting by exp((h₁ + h₂)/2) shifts the mean of q by its covariance with that exponent.
        var centre = mean[2] + (covariance[0, 2] + covariance[1, 2]) / 2;
        var sd = Math.Sqrt(covariance[2, 2]);
        var rho = Quadrature.Sum(point => point.Weight * Math.Tanh((centre + sd * point.Node) / 2));
        return new ConstantCorrelationLaw(Square.Of([[1, rho], [rho, 1]]), double.PositiveInfinity)
            .Covariance(mean, covariance);
    }

    /// <summary>Sets the terms, and returns the correlation unless a return is missing.</summary>
    private double? SetTerms(ReadOnlySpan<double> y, ReadOnlySpan<double> h)
    {
        var z1 = double.IsNaN(y[0]) ? 0 : y[0] * Math.Exp(-h[0] / 2);
        var z2 = double.IsNaN(y[1]) ? 0 : y[1] * Math.Exp(-h[1] / 2);
        if (double.IsNaN(y[0] + y[1]))
        {
            Array.Clear(_terms);
            (_terms[0], _terms[1]) = (-z1 * z1 / 2, -z2 * z2 / 2);
            return null;
        }

        var (up, first, second, cross) = (Math.Exp(h[2]), -z1 * z1 / 8, -z2 * z2 / 8, z1 * z2 / 4);
        ReadOnlySpan<double> terms =
            [2 * first, 2 * second, first * up, second * up, first / up, second / up, cross * up, -cross / up];
        terms.CopyTo(_terms);
        return (up - 1) / (up + 1);
    }
}
