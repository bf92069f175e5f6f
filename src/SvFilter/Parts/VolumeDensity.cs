using SvFilter.Numerics;

namespace SvFilter.Parts;

/// <summary>
/// The dynamic bivariate mixture: volume is normal with mean muV·exp(h) and variance sigmaV²·exp(h). Shimada and
/// Tsukuda (2004), equation 41.
/// </summary>
internal sealed class VolumeDensity<T>(T muV, T sigmaV)
    where T : struct, IReal<T>
{
    private readonly T _constant = -T.Log(sigmaV) - Special.LogTwoPi / 2;

    public T Log(T h, T volume)
    {
        var flow = T.Exp(h * 0.5);
        var z = (volume / flow - muV * flow) / sigmaV;
        return _constant - (h + z * z) * 0.5;
    }
}
