using System.Runtime.CompilerServices;
using SvFilter.Numerics;

namespace SvFilter.Parts;

/// <summary>A return of zero as a move smaller than half a price step.</summary>
internal static class Censoring
{
    /// <summary>Below this w the closed form cancels, and its series takes over.</summary>
    private const double Small = 1e-5;

    /// <summary>
    /// The log of the shock's mean density on (−x, x) over its density f at 0, given w = (2·f·x)² and the reciprocal
    /// of the degrees of freedom, if it has any.
    /// </summary>
    /// <remarks>
    /// P(|z| &lt; x)² ≈ 1 − (1 + 2w/nu)^(−nu/2). That is exact at nu = 2, tends to Pólya's formula for the normal law,
    /// and is within 1% between. Unlike the incomplete beta function, it is easily differentiated in nu.
    /// </remarks>
    public static T LogFlattening<T>(T w, T? inverseNu)
        where T : struct, IReal<T>
    {
        var exponent = inverseNu is { } inverse ? T.Log(1 + (w + w) * inverse) / (inverse + inverse) : w;
        var direct = T.Log((1 - T.Exp(-exponent)) / w) * 0.5;
        var series = w * (inverseNu.GetValueOrDefault() * -0.5 - 0.25);
        return T.IfNegative(w - Small, series, direct);
    }

    /// <summary>For normal or t shocks: (2·f)², and the reciprocal of the degrees of freedom or 0.</summary>
    public static (T PeakSquare, T InverseNu) Constants<T>(ModelParts parts, T nu)
        where T : struct, IReal<T> =>
        parts.Shock.HasDegrees ? (4 * T.Exp(2 * StudentShock.LogPeak(nu)), 1 / nu) : (2 / Math.PI, 0);

    /// <summary>
    /// <see cref="LogFlattening"/> with its derivatives in h by hand, where w is proportional to exp(−h).
    /// </summary>
    [MethodImpl(Compilation.Hot)]
    public static Expansion<T> Expand<T>(T w, T inverseNu, bool student)
        where T : struct, IReal<T>
    {
        // The exponent E and its derivatives in log w.
        var q = 1 / (1 + (w + w) * inverseNu);
        var exponent = student ? -T.Log(q) / (inverseNu + inverseNu) : w;
        var e1 = w * q;
        var e2 = e1 * q;
        var (e3, e4) = (e2 * (q + q - 1), e2 * (1 - 6 * q * (1 - q)));

        // The derivatives of log(1 − exp(−E)) in E, and Faà di Bruno's formula.
        var outside = T.Exp(-exponent);
        var g1 = outside / (1 - outside);
        var g2 = -g1 * (1 + g1);
        var (g3, g4) = (-g2 * (1 + g1 + g1), g2 * (1 - 6 * g2));
        var square = e1 * e1;
        var third = g1 * e3 + e1 * (3 * g2 * e2 + g3 * square);
        var fourth = g1 * e4 + g2 * (4 * e1 * e3 + 3 * e2 * e2) + 6 * g3 * square * e2 + g4 * square * e1 * e1;

        var (test, series) = (w - Small, w * (inverseNu * -0.5 - 0.25));
        return new(
            T.IfNegative(test, series, T.Log((1 - outside) / w) * 0.5),
            T.IfNegative(test, -series, (1 - g1 * e1) * 0.5),
            T.IfNegative(test, series, (g1 * e2 + g2 * square) * 0.5),
            T.IfNegative(test, -series, third * -0.5),
            T.IfNegative(test, series, fourth * 0.5));
    }
}
