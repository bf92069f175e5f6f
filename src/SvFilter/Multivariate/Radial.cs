using MathNet.Numerics;

namespace SvFilter.Multivariate;

/// <summary>A function of q = z′·R⁻¹·z and its first three derivatives in q.</summary>
internal readonly record struct RadialTerms(double Value, double First, double Second, double Third);

/// <summary>
/// G(q), the log density of p shocks of unit variance, normal or t, less the part that R's size adds.
/// </summary>
internal readonly struct Radial
{
    private readonly double _nu;
    private readonly double _power;
    private readonly double _constant;
    private readonly double _constantByNu;

    /// <summary>The density of <paramref name="count"/> shocks, which are normal if nu is infinite.</summary>
    public Radial(int count, double nu)
    {
        var (a, x) = (count / 2.0, nu / 2);
        _nu = nu;
        _power = x + a;
        _constant = -a * Math.Log(2 * Math.PI);
        if (nu < 1e5)
        {
            _constant += SpecialFunctions.GammaLn(x + a) - SpecialFunctions.GammaLn(x) - a * Math.Log(x - 1);
            _constantByNu = (SpecialFunctions.DiGamma(x + a) - SpecialFunctions.DiGamma(x) - a / (x - 1)) / 2;
        }
        else
        {
            // Stirling's series, as the terms above cancel to nothing but rounding.
            var (first, second) = (a * (a + 1) / 2, a / 2 - a * (a - 1) * (2 * a - 1) / 12);
            _constant += (first + second / x) / x;
            _constantByNu = -(first + 2 * second / x) / (2 * x * x);
        }
    }

    public bool IsNormal => double.IsPositiveInfinity(_nu);

    public RadialTerms At(double q)
    {
        if (IsNormal)
        {
            return new(_constant - q / 2, -0.5, 0, 0);
        }

        var r = 1 / (_nu - 2 + q);
        return new(_constant - _power * Log1P(q / (_nu - 2)), -_power * r, _power * r * r, -2 * _power * r * r * r);
    }

    /// <summary>The derivatives in nu of G, G′ and G″.</summary>
    public RadialTerms ByNu(double q)
    {
        var r = 1 / (_nu - 2 + q);
        return new(
            _constantByNu - Log1P(q / (_nu - 2)) / 2 + _power * r * q / (_nu - 2),
            (_power * r - 0.5) * r,
            (0.5 - 2 * _power * r) * r * r,
            0);
    }

    // Exact to rounding for tiny x, which double.LogP1 is not.
    private static double Log1P(double x)
    {
        var sum = 1 + x;
        return sum == 1 ? x : Math.Log(sum) * x / (sum - 1);
    }
}
