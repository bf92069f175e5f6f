using System.Runtime.CompilerServices;
using SvFilter.Numerics;

namespace SvFilter.Parts;

/// <summary>A model's log density of one observation given its log variance h, put together from the parts.</summary>
internal sealed class Density<T>
    where T : struct, IReal<T>
{
    private readonly ModelParts _parts;
    private readonly T _premium;
    private readonly T? _inverseNu;
    private readonly T _peakSquare;
    private readonly RangeDensity<T>? _range;
    private readonly VolumeDensity<T>? _volume;

    /// <summary>Takes the values in the order of the parts' parameters.</summary>
    public Density(ModelParts parts, T[] values)
    {
        T Value(string name) => values[parts.IndexOf(name)];

        _parts = parts;
        var shock = parts.Shock;
        ShockConstants = shock.Prepare(values.AsSpan(ModelParts.ShockIndex, shock.Parameters.Count).ToArray());
        T? nu = shock.HasDegrees ? values[ModelParts.ShockIndex] : default(T?);
        _inverseNu = nu is { } degrees ? 1 / degrees : default(T?);
        _peakSquare = 4 * T.Exp(2 * OfShock(0));
        _premium = parts.HasMean ? Value("d") : default;
        _range = parts.HasRange ? new(Value("rangeScale"), Value("rangeShape"), nu) : null;
        _volume = parts.HasVolume ? new(Value("muV"), Value("sigmaV")) : null;
    }

    public T[] ShockConstants { get; }

    public T OfShock(T z) => _parts.Shock.LogDensity(z, ShockConstants);

    /// <summary>z = (y − a − b·y[t−1] − d·exp(h))·exp(−h/2).</summary>
    [MethodImpl(Compilation.Hot)]
    public T Standardise(T h, T residual)
    {
        var precision = T.Exp(h * -0.5);
        return _parts.HasMean ? residual * precision - _premium / precision : residual * precision;
    }

    /// <summary>The log density, given h and the z that <see cref="Standardise"/> made of it.</summary>
    [MethodImpl(Compilation.Hot)]
    public T Log(T h, T z, in Reading<T> reading, Terms terms)
    {
        var sum = OfShock(z) - h * 0.5;
        if ((terms & Terms.Censoring) != 0)
        {
            sum += Censoring.LogFlattening(_peakSquare * reading.HalfStep * reading.HalfStep * T.Exp(-h), _inverseNu);
        }

        if ((terms & Terms.Range) != 0)
        {
            sum += _range!.Log(h, z, reading.Range);
        }

        if ((terms & Terms.Volume) != 0)
        {
            sum += _volume!.Log(h, reading.Volume);
        }

        return sum;
    }

    /// <summary>
    /// The shock as it moves the next h under leverage. Any but a normal one is bounded, for a power tail would make
    /// every variance beyond one bar infinite.
    /// </summary>
    [MethodImpl(Compilation.Hot)]
    public T Feedback(T z) =>
        _parts.BoundsFeedback ? Special.Tanh(z * (1 / ModelParts.FeedbackBound)) * ModelParts.FeedbackBound : z;
}
