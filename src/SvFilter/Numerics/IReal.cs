using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace SvFilter.Numerics;

/// <summary>
/// What a density is written in. The same formula then runs on one number, on a vector of them, and on numbers that
/// carry their derivatives.
/// </summary>
/// <typeparam name="T">The implementing type. The library supplies these; a density only uses them.</typeparam>
[SuppressMessage("Usage", "CA2225", Justification = "The operators are the point of the interface.")]
public interface IReal<T> :
    IAdditionOperators<T, T, T>,
    ISubtractionOperators<T, T, T>,
    IMultiplyOperators<T, T, T>,
    IDivisionOperators<T, T, T>,
    IUnaryNegationOperators<T, T>
    where T : struct, IReal<T>
{
    /// <summary>A constant.</summary>
    static abstract implicit operator T(double value);

    /// <summary>The exponential.</summary>
    static abstract T Exp(T x);

    /// <summary>The natural logarithm.</summary>
    static abstract T Log(T x);

    /// <summary>The square root.</summary>
    static abstract T Sqrt(T x);

    /// <summary>A branch that works on vectors. The value not chosen may be NaN.</summary>
    static abstract T IfNegative(T test, T negative, T otherwise);
}
