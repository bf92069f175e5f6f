using SvFilter.Numerics;

namespace SvFilter.Parts;

/// <summary>Student's t scaled to unit variance: Shimada and Tsukuda (2004), equation 31.</summary>
internal sealed class StudentShock() : Shock("t", Nu)
{
    public static readonly Parameter Nu = new("nu", 2, double.PositiveInfinity, 10) { Minimum = 2.5, Maximum = 200 };

    internal override bool HasDegrees => true;

    internal override bool IsSymmetric => true;

    /// <summary>The log density at zero.</summary>
    public static T LogPeak<T>(T nu)
        where T : struct, IReal<T> =>
        Special.LogGamma((nu + 1) / 2) - Special.LogGamma(nu / 2) - T.Log((nu - 2) * Math.PI) / 2;

    public static double Draw(RandomSource random, double nu) =>
        random.Normal() * Math.Sqrt((nu - 2) / (2 * random.Gamma(nu / 2)));

    public override T[] Prepare<T>(T[] parameters)
    {
        var nu = parameters[0];
        return [nu, LogPeak(nu), (nu + 1) / 2, 1 / (nu - 2)];
    }

    public override T LogDensity<T>(T z, T[] constants)
    {
        var (logPeak, power, spread) = (constants[1], constants[2], constants[3]);
        return logPeak - power * T.Log(1 + z * z * spread);
    }

    internal override double Draw(RandomSource random, Real[] constants) => Draw(random, constants[0].Value);
}
