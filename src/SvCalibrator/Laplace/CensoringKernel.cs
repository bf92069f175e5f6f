using System.Runtime.CompilerServices;
using SvCalibrator.Estimation;
using SvFilter;
using SvFilter.Numerics;
using SvFilter.Parts;

namespace SvCalibrator.Laplace;

/// <summary>
/// What censoring adds at some bars, after a <see cref="SquaresKernel"/> has taken them at face value.
/// </summary>
internal sealed class CensoringKernel(Problem problem, Selection bars) : Kernel
{
    private double[] _values = [];

    private bool Student => problem.Parts.Shock.HasDegrees;

    private double Nu => Student ? _values[ModelParts.ShockIndex] : double.PositiveInfinity;

    public override void Prepare(double[] values) => _values = values;

    [MethodImpl(Compilation.Hot)]
    public override double Expand(double[] path, Derivatives derivatives)
    {
        var (peakSquare, inverseNu) = Censoring.Constants<Real>(problem.Parts, Nu);
        var sum = 0.0;
        for (var at = 0; at < bars.Count; at += Lanes.Count)
        {
            var added = Censoring.Expand(peakSquare.Value * Width(path, at), (Lanes)inverseNu.Value, Student);
            sum += bars.Total(added.Value, at);
            bars.Scatter(bars.Gather(derivatives.L1, at) + added.First, derivatives.L1, at);
            bars.Scatter(bars.Gather(derivatives.L2, at) + added.Second, derivatives.L2, at);
            bars.Scatter(bars.Gather(derivatives.L3, at) + added.Third, derivatives.L3, at);
        }

        return sum;
    }

    [MethodImpl(Compilation.Hot)]
    public override void AddGradient(double[] path, Weights weights, Span<double> gradient)
    {
        var (peakSquare, inverseNu) = Censoring.Constants(problem.Parts, Dual<Lanes>.Variable(Nu));
        for (var at = 0; at < bars.Count && Student; at += Lanes.Count)
        {
            var added = Censoring.Expand(peakSquare * Dual<Lanes>.Constant(Width(path, at)), inverseNu, Student);
            var sensitivity = added.Value.Slope + bars.Gather(weights.Shift, at) * added.First.Slope
                + 0.5 * bars.Gather(weights.Variance, at) * added.Second.Slope;
            gradient[ModelParts.ShockIndex] += bars.Total(sensitivity, at);
        }
    }

    /// <summary>The square of half a step, in standard deviations.</summary>
    [MethodImpl(Compilation.Hot)]
    private Lanes Width(double[] path, int at)
    {
        var half = bars.Gather(problem.Series.HalfSteps, at);
        return half * half * Lanes.Exp(-bars.Gather(path, at));
    }
}
