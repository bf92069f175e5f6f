using SvFilter.Numerics;

namespace SvFilter.Parts;

/// <summary>A return of zero as a move smaller than half a price step.</summary>
internal static class Censoring
{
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

        // The direct form cancels for a small w.
        var series = w * (inverseNu.GetValueOrDefault() * -0.5 - 0.25);
        return T.IfNegative(w - 1e-5, series, direct);
    }
}
