using System.Runtime.CompilerServices;
using static SvFilter.Numerics.Compilation;

namespace SvFilter.Numerics;

/// <summary>One plain number.</summary>
internal readonly record struct Real(double Value) : IReal<Real>
{
    [MethodImpl(Inline)]
    public static implicit operator Real(double value) => new(value);

    [MethodImpl(Inline)]
    public static Real operator +(Real a, Real b) => new(a.Value + b.Value);

    [MethodImpl(Inline)]
    public static Real operator -(Real a, Real b) => new(a.Value - b.Value);

    [MethodImpl(Inline)]
    public static Real operator *(Real a, Real b) => new(a.Value * b.Value);

    [MethodImpl(Inline)]
    public static Real operator /(Real a, Real b) => new(a.Value / b.Value);

    [MethodImpl(Inline)]
    public static Real operator -(Real a) => new(-a.Value);

    [MethodImpl(Inline)]
    public static Real Exp(Real x) => new(Math.Exp(x.Value));

    [MethodImpl(Inline)]
    public static Real Log(Real x) => new(Math.Log(x.Value));

    [MethodImpl(Inline)]
    public static Real Sqrt(Real x) => new(Math.Sqrt(x.Value));

    [MethodImpl(Inline)]
    public static Real IfNegative(Real test, Real negative, Real otherwise) => test.Value < 0 ? negative : otherwise;
}
