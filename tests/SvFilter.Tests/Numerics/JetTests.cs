using MathNet.Numerics;
using SvFilter.Numerics;

namespace SvFilter.Tests.Numerics;

public class JetTests
{
    [Theory]
    [InlineData(0.4)]
    [InlineData(2.7)]
    public void Nested_numbers_carry_the_derivatives_that_differences_give(double x)
    {
        static double Slope(Func<double, double> f, double at) => (f(at + 1e-5) - f(at - 1e-5)) / 2e-5;
        static Jet<Jet<Real>> Fourth(double at) => Formula(Jet<Jet<Real>>.Variable(Jet<Real>.Variable(at)));

        var mixed = Formula(Jet<Dual<Lanes>>.Variable(Dual<Lanes>.Variable(x)));

        Near.Mixed(Slope(at => Formula<Real>(at).Value, x), Fourth(x).First.Value.Value, 1e-7);
        Near.Mixed(Slope(at => Fourth(at).First.Value.Value, x), Fourth(x).Second.Value.Value, 1e-7);
        Near.Mixed(Slope(at => Fourth(at).Second.Value.Value, x), Fourth(x).Second.First.Value, 1e-7);
        Near.Mixed(Slope(at => Fourth(at).Second.First.Value, x), Fourth(x).Second.Second.Value, 1e-7);
        Near.Mixed(Fourth(x).Second.First.Value, mixed.Second.Slope.Value[Lanes.Count - 1], 1e-11);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(1.25)]
    [InlineData(300)]
    public void The_special_functions_agree_with_the_libraries(double x)
    {
        Near.Mixed(SpecialFunctions.GammaLn(x), Special.LogGamma<Real>(x).Value, 1e-13);
        Near.Mixed(SpecialFunctions.DiGamma(x), Special.LogGamma(Dual<Real>.Variable(x)).Slope.Value, 1e-9);
        Near.Mixed(Math.Tanh(-x), Special.Tanh<Real>(-x).Value, 1e-15);
    }

    private static T Formula<T>(T x)
        where T : struct, IReal<T> =>
        T.Log(1 + x * x) / T.Sqrt(x + 2) - T.Exp(-x) * T.IfNegative(x - 1, x, x * x);
}
