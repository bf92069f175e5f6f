using System.Runtime.CompilerServices;
using static SvFilter.Numerics.Compilation;

namespace SvFilter.Numerics;

/// <summary>A number with its derivative in one direction: forward-mode automatic differentiation.</summary>
internal readonly record struct Dual<T>(T Value, T Slope) : IReal<Dual<T>>
    where T : struct, IReal<T>
{
    [MethodImpl(Inline)]
    public static Dual<T> Constant(T value) => new(value, default);

    [MethodImpl(Inline)]
    public static Dual<T> Variable(T value) => new(value, 1);

    [MethodImpl(Inline)]
    public static implicit operator Dual<T>(double value) => Constant(value);

    [MethodImpl(Inline)]
    public static Dual<T> operator +(Dual<T> a, Dual<T> b) => new(a.Value + b.Value, a.Slope + b.Slope);

    [MethodImpl(Inline)]
    public static Dual<T> operator -(Dual<T> a, Dual<T> b) => new(a.Value - b.Value, a.Slope - b.Slope);

    [MethodImpl(Inline)]
    public static Dual<T> operator -(Dual<T> a) => new(-a.Value, -a.Slope);

    [MethodImpl(Inline)]
    public static Dual<T> operator *(Dual<T> a, Dual<T> b) =>
        new(a.Value * b.Value, a.Slope * b.Value + a.Value * b.Slope);

    [MethodImpl(Inline)]
    public static Dual<T> operator /(Dual<T> a, Dual<T> b)
    {
        var value = a.Value / b.Value;
        return new(value, (a.Slope - value * b.Slope) / b.Value);
    }

    [MethodImpl(Inline)]
    public static Dual<T> Exp(Dual<T> x)
    {
        var value = T.Exp(x.Value);
        return new(value, value * x.Slope);
    }

    [MethodImpl(Inline)]
    public static Dual<T> Log(Dual<T> x) => new(T.Log(x.Value), x.Slope / x.Value);

    [MethodImpl(Inline)]
    public static Dual<T> Sqrt(Dual<T> x)
    {
        var value = T.Sqrt(x.Value);
        return new(value, x.Slope / (value + value));
    }

    [MethodImpl(Inline)]
    public static Dual<T> IfNegative(Dual<T> test, Dual<T> negative, Dual<T> otherwise) => new(
        T.IfNegative(test.Value, negative.Value, otherwise.Value),
        T.IfNegative(test.Value, negative.Slope, otherwise.Slope));
}
