using System.Runtime.CompilerServices;
using SvCalibrator.Estimation;
using SvFilter;
using SvFilter.Numerics;
using SvFilter.Parts;
using Number = SvFilter.Numerics.Jet<SvFilter.Numerics.Dual<SvFilter.Numerics.Lanes>>;

namespace SvCalibrator.Laplace;

/// <summary>
/// Any model's derivatives, by automatic differentiation of its density, for some bars that have the same terms. The
/// jet runs in h; the dual inside it runs in h again for a third derivative, or in a parameter for a mixed one.
/// </summary>
internal sealed class AutomaticKernel(Problem problem, Terms terms, Selection bars) : Kernel
{
    private readonly Series _series = problem.Series;
    private readonly ModelParts _parts = problem.Parts;
    private readonly double[] _residuals = problem.Parts.HasMean
        ? problem.Scratch.Rent(problem.Series.Count)
        : problem.Series.Returns;

    private double[] _values = [];
    private Density<Number>? _density;
    private Density<Lanes>? _plain;

    public override void Prepare(double[] values)
    {
        _values = values;
        (_density, _plain) = (DensityAlong(-1), null);
        if (_parts.HasMean)
        {
            _series.Returns.AsSpan(0, _series.Count).CopyTo(_residuals);
            foreach (var (index, regressor) in MeanTerms())
            {
                for (var i = 0; i < bars.Count; i++)
                {
                    _residuals[bars[i]] -= values[index] * regressor(bars[i]);
                }
            }
        }
    }

    [MethodImpl(Compilation.Hot)]
    public override double Expand(double[] path, Derivatives derivatives)
    {
        var sum = 0.0;
        for (var at = 0; at < bars.Count; at += Lanes.Count)
        {
            var h = Number.Variable(Dual<Lanes>.Variable(bars.Gather(path, at)));
            var (log, shock) = Evaluate(_density!, h, at, residualSlope: 0, _parts.HasLeverage);
            sum += bars.Total(log.Value.Value, at);
            bars.Scatter(log.First.Value, derivatives.L1, at);
            bars.Scatter(log.Second.Value, derivatives.L2, at);
            bars.Scatter(log.Second.Slope, derivatives.L3, at);
            if (_parts.HasLeverage)
            {
                bars.Scatter(shock.Value.Value, derivatives.E0, at);
                bars.Scatter(shock.First.Value, derivatives.E1, at);
                bars.Scatter(shock.Second.Value, derivatives.E2, at);
                bars.Scatter(shock.Second.Slope, derivatives.E3, at);
            }
        }

        return sum;
    }

    [MethodImpl(Compilation.Hot)]
    public override double Sum(double[] path, Derivatives derivatives)
    {
        var density = _plain ??= new Density<Lanes>(_parts, Array.ConvertAll(_values, value => (Lanes)value));
        var sum = 0.0;
        for (var at = 0; at < bars.Count; at += Lanes.Count)
        {
            var (h, reading) = (bars.Gather(path, at), Read(at));
            var z = density.Standardise(h, reading.Residual);
            sum += bars.Total(density.Log(h, z, reading, terms), at);
            if (_parts.HasLeverage)
            {
                bars.Scatter(density.Feedback(z), derivatives.E0, at);
            }
        }

        return sum;
    }

    [MethodImpl(Compilation.Hot)]
    public override void AddGradient(double[] path, Weights weights, Span<double> gradient)
    {
        var meanTerms = _parts.HasMean ? MeanTerms() : [];
        for (var i = ModelParts.ShockIndex; i < _values.Length; i++)
        {
            var name = _parts.ParameterNames[i];
            var unseen = (name is "rangeScale" or "rangeShape" && (terms & Terms.Range) == 0) || name == "rho";
            if (unseen || Array.Exists(meanTerms, term => term.Index == i))
            {
                continue;
            }

            var density = DensityAlong(i);
            for (var at = 0; at < bars.Count; at += Lanes.Count)
            {
                gradient[i] += bars.Total(Sensitivity(density, path, weights, at, residualSlope: 0), at);
            }
        }

        // The linear terms of the mean act only through the residual, so one pass serves them all.
        for (var at = 0; at < bars.Count && _parts.HasMean; at += Lanes.Count)
        {
            var sensitivity = Sensitivity(_density!, path, weights, at, residualSlope: -1).Value;
            foreach (var (index, regressor) in meanTerms)
            {
                for (var lane = 0; lane < Lanes.Count && at + lane < bars.Count; lane++)
                {
                    gradient[index] += sensitivity[lane] * regressor(bars[at + lane]);
                }
            }
        }
    }

    /// <summary>Each coefficient of the mean but d, with what it multiplies at each bar.</summary>
    private (int Index, Func<int, double> Regressor)[] MeanTerms() =>
    [
        (_parts.IndexOf("a"), _ => 1),
        (_parts.IndexOf("b"), t => t > 0 ? _series.Returns[t - 1] : 0),
        .. _series.Regressors.Select((column, i) =>
            (_values.Length - _parts.RegressorCount + i, (Func<int, double>)(t => column[t]))),
    ];

    private Density<Number> DensityAlong(int parameter) =>
        new(_parts, [.. _values.Select((value, i) => Number.Constant(new(value, i == parameter ? 1 : 0)))]);

    [MethodImpl(Compilation.Hot)]
    private Lanes Sensitivity(Density<Number> density, double[] path, Weights weights, int at, double residualSlope)
    {
        var h = Number.Variable(Dual<Lanes>.Constant(bars.Gather(path, at)));
        var (log, shock) = Evaluate(density, h, at, residualSlope, weights.OnShock is not null);
        var sum = log.Value.Slope + bars.Gather(weights.Shift, at) * log.First.Slope
            + 0.5 * bars.Gather(weights.Variance, at) * log.Second.Slope;
        return weights.OnShock is [var u0, var u1, var u2]
            ? sum + bars.Gather(u0, at) * shock.Value.Slope + bars.Gather(u1, at) * shock.First.Slope
                + bars.Gather(u2, at) * shock.Second.Slope
            : sum;
    }

    [MethodImpl(Compilation.Hot)]
    private (Number Log, Number Shock) Evaluate(
        Density<Number> density, Number h, int at, double residualSlope, bool withShock)
    {
        var (residual, halfStep, range, volume) = Read(at);
        var reading = new Reading<Number>(
            Number.Constant(new(residual, residualSlope)),
            Number.Constant(new(halfStep, 0)),
            Number.Constant(new(range, 0)),
            Number.Constant(new(volume, 0)));
        var z = density.Standardise(h, reading.Residual);
        return (density.Log(h, z, reading, terms), withShock ? density.Feedback(z) : default);
    }

    [MethodImpl(Compilation.Hot)]
    private Reading<Lanes> Read(int at) => new(
        bars.Gather(_residuals, at),
        (terms & Terms.Censoring) == 0 ? 0 : bars.Gather(_series.HalfSteps, at),
        (terms & Terms.Range) == 0 ? 0 : bars.Gather(_series.Ranges, at),
        (terms & Terms.Volume) == 0 ? 0 : bars.Gather(_series.Volumes, at));
}
