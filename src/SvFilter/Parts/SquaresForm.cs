using SvFilter.Numerics;

namespace SvFilter.Parts;

/// <summary>
/// The closed form that normal and t shocks take, with or without a range, and that the hand-written kernels use.
/// With x = (Spread·y² + RangeWeight·R)·exp(−h), the log density is Constant + (k − 1)·log R − Slope·h − Power·g(x),
/// where g(x) is log(1 + x) for t shocks and x for normal ones. Tests hold it to <see cref="Density{T}"/>.
/// </summary>
internal readonly record struct SquaresForm<T>(T Constant, T Slope, T Power, T Spread, T RangeWeight)
    where T : struct, IReal<T>
{
    /// <summary>The form for a bar with a range, or for one without.</summary>
    public static SquaresForm<T> Of(ModelParts parts, T[] values, bool withRange)
    {
        var student = parts.Shock.HasDegrees;
        var nu = student ? values[ModelParts.ShockIndex] : default;
        var plain = student
            ? new SquaresForm<T>(StudentShock.LogPeak(nu), 0.5, (nu + 1) / 2, 1 / (nu - 2), 0)
            : new SquaresForm<T>(-Special.LogTwoPi / 2, 0.5, 1, 0.5, 0);
        if (!withRange)
        {
            return plain;
        }

        var shape = values[parts.IndexOf("rangeShape")];
        var weight = 2 * plain.Spread * shape / values[parts.IndexOf("rangeScale")];
        var constant = plain.Constant + shape * T.Log(weight) - Special.LogGamma(shape);
        var power = student ? plain.Power + shape : plain.Power;
        if (student)
        {
            constant += Special.LogGamma(power) - Special.LogGamma(plain.Power);
        }

        return new(constant, shape + 0.5, power, plain.Spread, weight);
    }
}
