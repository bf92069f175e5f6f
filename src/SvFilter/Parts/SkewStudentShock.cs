using SvFilter.Numerics;

namespace SvFilter.Parts;

/// <summary>Hansen's skewed t: Skaug and Yu (2009), equation 11. A negative lambda lengthens the left tail.</summary>
internal sealed class SkewStudentShock() : Shock("skew-t", StudentShock.Nu, Lambda)
{
    private static readonly Parameter Lambda = new("lambda", -1, 1, 0) { Minimum = -0.95, Maximum = 0.95 };

    internal override bool HasDegrees => true;

    public override T[] Prepare<T>(T[] parameters)
    {
        var (nu, lambda) = (parameters[0], parameters[1]);
        var logPeak = StudentShock.LogPeak(nu);
        var a = 4 * lambda * T.Exp(logPeak) * (nu - 2) / (nu - 1);
        var b = T.Sqrt(1 + 3 * lambda * lambda - a * a);
        var left = 1 / ((1 - lambda) * (1 - lambda) * (nu - 2));
        var right = 1 / ((1 + lambda) * (1 + lambda) * (nu - 2));
        return [nu, lambda, a, b, logPeak + T.Log(b), (nu + 1) / 2, left, right];
    }

    public override T LogDensity<T>(T z, T[] constants)
    {
        var (a, b, logPeak, power) = (constants[2], constants[3], constants[4], constants[5]);
        var u = b * z + a;
        return logPeak - power * T.Log(1 + u * u * T.IfNegative(u, constants[6], constants[7]));
    }

    internal override double Draw(RandomSource random, Real[] constants)
    {
        var (nu, lambda, a, b) = (constants[0].Value, constants[1].Value, constants[2].Value, constants[3].Value);
        var size = Math.Abs(StudentShock.Draw(random, nu));
        var u = random.Uniform() < (1 - lambda) / 2 ? -(1 - lambda) * size : (1 + lambda) * size;
        return (u - a) / b;
    }
}
