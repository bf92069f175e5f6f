using System.Runtime.CompilerServices;

namespace SvFilter.Numerics;

/// <summary>
/// Functions that densities need, written in <see cref="IReal{T}"/> so that they can be differentiated.
/// </summary>
public static class Special
{
    internal const double LogTwoPi = 1.8378770664093453;

    /// <summary>The logarithm of the gamma function, for a positive argument, to about 1e-14.</summary>
    public static T LogGamma<T>(T x)
        where T : struct, IReal<T>
    {
        // Γ(x) = Γ(x + 12) / (x·(x + 1)···(x + 11)), and Stirling's series from there.
        var product = x;
        for (var i = 1; i < 12; i++)
        {
            product *= x + i;
        }

        var z = x + 12;
        var w = 1 / (z * z);
        var series = (1.0 / 12 - w * (1.0 / 360 - w * (1.0 / 1260 - w * (1.0 / 1680 - w / 1188)))) / z;
        return (z - 0.5) * T.Log(z) - z + LogTwoPi / 2 + series - T.Log(product);
    }

    /// <summary>The hyperbolic tangent.</summary>
    [MethodImpl(Compilation.Inline)]
    public static T Tanh<T>(T x)
        where T : struct, IReal<T>
    {
        var decay = T.Exp(T.IfNegative(x, x + x, -x - x));
        var size = (1 - decay) / (1 + decay);
        return T.IfNegative(x, -size, size);
    }
}
