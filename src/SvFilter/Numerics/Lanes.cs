using System.Numerics;
using System.Runtime.CompilerServices;
using static SvFilter.Numerics.Compilation;

namespace SvFilter.Numerics;

/// <summary>
/// As many numbers as the processor's vectors hold. The runtime supplies the code where AVX is missing.
/// </summary>
internal readonly record struct Lanes(Vector<double> Value) : IReal<Lanes>
{
    public static int Count => Vector<double>.Count;

    [MethodImpl(Inline)]
    public static implicit operator Lanes(double value) => new(new Vector<double>(value));

    [MethodImpl(Inline)]
    public static Lanes operator +(Lanes a, Lanes b) => new(a.Value + b.Value);

    [MethodImpl(Inline)]
    public static Lanes operator -(Lanes a, Lanes b) => new(a.Value - b.Value);

    [MethodImpl(Inline)]
    public static Lanes operator *(Lanes a, Lanes b) => new(a.Value * b.Value);

    [MethodImpl(Inline)]
    public static Lanes operator /(Lanes a, Lanes b) => new(a.Value / b.Value);

    [MethodImpl(Inline)]
    public static Lanes operator -(Lanes a) => new(-a.Value);

    [MethodImpl(Inline)]
    public static Lanes Exp(Lanes x) => new(Vector.Exp(x.Value));

    [MethodImpl(Inline)]
    public static Lanes Log(Lanes x) => new(Vector.Log(x.Value));

    [MethodImpl(Inline)]
    public static Lanes Sqrt(Lanes x) => new(Vector.SquareRoot(x.Value));

    [MethodImpl(Inline)]
    public static Lanes IfNegative(Lanes test, Lanes negative, Lanes otherwise) => new(
        Vector.ConditionalSelect(Vector.LessThan(test.Value, Vector<double>.Zero), negative.Value, otherwise.Value));

    [MethodImpl(Inline)]
    public static Lanes Load(double[] source, int index) => new(new Vector<double>(source, index));

    [MethodImpl(Inline)]
    public void Store(double[] destination, int index) => Value.CopyTo(destination, index);

    [MethodImpl(Inline)]
    public double Sum() => Vector.Sum(Value);
}
