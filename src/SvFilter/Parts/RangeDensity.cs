using SvFilter.Numerics;

namespace SvFilter.Parts;

/// <summary>
/// The law of the Rogers–Satchell statistic R given the return. R is Gamma with shape k and mean c·exp(h)·λ, where λ is
/// the mixing variable of a t shock. Given the shock z, λ is inverse gamma with shape (nu + 1)/2 and scale
/// (nu − 2 + z²)/2, and integrates out. Without Student tails, λ is 1.
/// </summary>
internal sealed class RangeDensity<T>
    where T : struct, IReal<T>
{
    private readonly T _shape;
    private readonly T _rate;
    private readonly T _constant;
    private readonly T? _nu;

    public RangeDensity(T scale, T shape, T? nu)
    {
        (_shape, _rate, _nu) = (shape, shape / scale, nu);
        _constant = shape * T.Log(_rate) - Special.LogGamma(shape);
        if (nu is { } degrees)
        {
            _constant += Special.LogGamma((degrees + 1) / 2 + shape) - Special.LogGamma((degrees + 1) / 2);
        }
    }

    public T Log(T h, T z, T range)
    {
        var common = _constant + (_shape - 1) * T.Log(range) - _shape * h;
        var scaled = _rate * range * T.Exp(-h);
        if (_nu is not { } nu)
        {
            return common - scaled;
        }

        var alpha = (nu + 1) * 0.5;
        var beta = (nu - 2 + z * z) * 0.5;
        return common + alpha * T.Log(beta) - (alpha + _shape) * T.Log(beta + scaled);
    }
}
