using System.Runtime.CompilerServices;
using static SvFilter.Numerics.Compilation;

namespace SvFilter.Numerics;

/// <summary>
/// A number with its first two derivatives in one direction. Nesting gives more: a jet of jets has four, and a jet of
/// duals has the mixed derivatives that a Laplace gradient needs.
/// </summary>
internal readonly record struct Jet<T>(T Value, T First, T Second) : IReal<Jet<T>>
    where T : struct, IReal<T>
{
    [MethodImpl(Inline)]
    public static Jet<T> Constant(T value) => new(value, default, default);

    [MethodImpl(Inline)]
    public static Jet<T> Variable(T value) => new(value, 1, default);

    [MethodImpl(Inline)]
    public static implicit operator Jet<T>(double value) => Constant(value);

    [MethodImpl(Inline)]
    public static Jet<T> operator +(Jet<T> a, Jet<T> b) =>
        new(a.Value + b.Value, a.First + b.First, a.Second + b.Second);

    [MethodImpl(Inline)]
    public static Jet<T> operator -(Jet<T> a, Jet<T> b) =>
        new(a.Value - b.Value, a.First - b.First, a.Second - b.Second);

    [MethodImpl(Inline)]
    public static Jet<T> operator -(Jet<T> a) => new(-a.Value, -a.First, -a.Second);

    [MethodImpl(Hot)]
    public static Jet<T> operator *(Jet<T> a, Jet<T> b)
    {
        var cross = a.First * b.First;
        return new(
            a.Value * b.Value,
            a.First * b.Value + a.Value * b.First,
            a.Second * b.Value + cross + cross + a.Value * b.Second);
    }

    [MethodImpl(Hot)]
    public static Jet<T> operator /(Jet<T> a, Jet<T> b)
    {
        var value = a.Value / b.Value;
        var first = (a.First - value * b.First) / b.Value;
        var cross = first * b.First;
        return new(value, first, (a.Second - cross - cross - value * b.Second) / b.Value);
    }

    [MethodImpl(Hot)]
    public static Jet<T> Exp(Jet<T> x)
    {
        var value = T.Exp(x.Value);
        return new(value, value * x.First, value * (x.Second + x.First * x.First));
    }

    [MethodImpl(Hot)]
    public static Jet<T> Log(Jet<T> x)
    {
        var first = x.First / x.Value;
        return new(T.Log(x.Value), first, x.Second / x.Value - first * first);
    }

    [MethodImpl(Hot)]
    public static Jet<T> Sqrt(Jet<T> x)
    {
        var value = T.Sqrt(x.Value);
        var first = x.First / (value + value);
        return new(value, first, (x.Second * 0.5 - first * first) / value);
    }

    [MethodImpl(Inline)]
    public static Jet<T> IfNegative(Jet<T> test, Jet<T> negative, Jet<T> otherwise) => new(
        T.IfNegative(test.Value, negative.Value, otherwise.Value),
        T.IfNegative(test.Value, negative.First, otherwise.First),
        T.IfNegative(test.Value, negative.Second, otherwise.Second));
}
