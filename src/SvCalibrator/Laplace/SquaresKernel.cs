using System.Runtime.CompilerServices;
using SvCalibrator.Estimation;
using SvFilter;
using SvFilter.Numerics;
using SvFilter.Parts;

namespace SvCalibrator.Laplace;

/// <summary>
/// The derivatives of a <see cref="SquaresForm{T}"/> by hand, for the models that a stream refits all day. It is tested
/// against <see cref="AutomaticKernel"/>.
/// </summary>
internal sealed class SquaresKernel : Kernel
{
    /// <summary>Logarithms are the dearest step, so one is taken of the product of this many vectors.</summary>
    private const int Batch = 8;

    private readonly ModelParts _parts;
    private readonly Series _series;
    private readonly bool _student;

    // 1 for a bar of that kind, and otherwise 0.
    private readonly double[] _isPlain;
    private readonly double[] _isRanged;

    // exp(−h), or its root under leverage, at the path last expanded.
    private readonly double[] _precisions;
    private readonly (double Plain, double Ranged, double LogRanges) _totals;
    private (double Plain, double Ranged) _logs;
    private double[] _values = [];
    private SquaresForm<Real> _plain;
    private SquaresForm<Real> _ranged;

    [MethodImpl(Compilation.Hot)]
    public SquaresKernel(Problem problem)
    {
        (_parts, _series, _student) = (problem.Parts, problem.Series, problem.Parts.Shock.HasDegrees);
        (_isPlain, _isRanged) = (problem.Scratch.Rent(_series.Count), problem.Scratch.Rent(_series.Count));
        _precisions = problem.Scratch.Rent(_series.Count);
        for (var t = 0; t < _series.Count; t++)
        {
            var terms = _series.TermsAt(t);
            _totals.Plain += _isPlain[t] = terms == Terms.Range ? 0 : 1;
            _totals.Ranged += _isRanged[t] = terms == Terms.Range ? 1 : 0;
            _totals.LogRanges += terms == Terms.Range ? Math.Log(_series.Ranges[t]) : 0;
        }
    }

    public override void Prepare(double[] values)
    {
        _values = values;
        (_plain, _ranged) = Forms(Array.ConvertAll(values, value => new Real(value)));
    }

    public override double Expand(double[] path, Derivatives derivatives)
    {
        Exponentiate(path);
        if (_parts.HasLeverage)
        {
            ExpandFeedback(derivatives);
        }

        return _totals.Plain * _plain.Constant.Value + _totals.Ranged * _ranged.Constant.Value
            + (_ranged.Slope.Value - 1.5) * _totals.LogRanges + ExpandDensity(path, derivatives);
    }

    [MethodImpl(Compilation.Hot)]
    public override void AddGradient(double[] path, Weights weights, Span<double> gradient)
    {
        if (!_student && !_parts.HasRange)
        {
            return;
        }

        // First the derivatives in the form's coefficients.
        Lanes spread = _plain.Spread.Value, rangeWeight = _ranged.RangeWeight.Value;
        Lanes plainPower = _plain.Power.Value, rangedPower = _ranged.Power.Value;
        Lanes bySlope = 0, byPlainPower = 0, byRangedPower = 0, bySpread = 0, byRangeWeight = 0;
        for (var t = 0; t < _series.Count; t += Lanes.Count)
        {
            var (plain, ranged) = (Lanes.Load(_isPlain, t), Lanes.Load(_isRanged, t));
            var (shift, half) = (Lanes.Load(weights.Shift, t), 0.5 * Lanes.Load(weights.Variance, t));
            var (square, range) = Scaled(t);
            var x = spread * square + rangeWeight * range;
            var q = _student ? 1 / (1 + x) : 1;
            var p = _student ? x * q : 0;
            var pull = (plain * plainPower + ranged * rangedPower) * q * (1 - shift * q + half * q * (q - p));
            var bend = p * (shift - half * q);
            bySlope -= ranged * (Lanes.Load(path, t) + shift);
            byPlainPower += plain * bend;
            byRangedPower += ranged * bend;
            bySpread -= pull * square;
            byRangeWeight -= pull * range;
        }

        // Then the chain rule through the form.
        for (var i = ModelParts.ShockIndex; i < _values.Length; i++)
        {
            var duals = Array.ConvertAll(_values, value => Dual<Real>.Constant(value));
            duals[i] = Dual<Real>.Variable(_values[i]);
            var (plain, ranged) = Forms(duals);
            gradient[i] += (_totals.Plain * plain.Constant.Slope + _totals.Ranged * ranged.Constant.Slope
                + (bySlope.Sum() + _totals.LogRanges) * ranged.Slope.Slope
                + (byPlainPower.Sum() - _logs.Plain) * plain.Power.Slope
                + (byRangedPower.Sum() - _logs.Ranged) * ranged.Power.Slope
                + bySpread.Sum() * plain.Spread.Slope + byRangeWeight.Sum() * ranged.RangeWeight.Slope).Value;
        }
    }

    private (SquaresForm<T> Plain, SquaresForm<T> Ranged) Forms<T>(T[] values)
        where T : struct, IReal<T>
    {
        var plain = SquaresForm<T>.Of(_parts, values, withRange: false);
        return (plain, _parts.HasRange ? SquaresForm<T>.Of(_parts, values, withRange: true) : plain);
    }

    [MethodImpl(Compilation.Hot)]
    private void Exponentiate(double[] path)
    {
        Lanes rate = _parts.HasLeverage ? -0.5 : -1;
        for (var t = 0; t < _series.Count; t += Lanes.Count)
        {
            Lanes.Exp(rate * Lanes.Load(path, t)).Store(_precisions, t);
        }
    }

    /// <summary>y²·exp(−h) and R·exp(−h).</summary>
    [MethodImpl(Compilation.Inline)]
    private (Lanes Square, Lanes Range) Scaled(int t)
    {
        var (y, precision) = (Lanes.Load(_series.Returns, t), Lanes.Load(_precisions, t));
        precision = _parts.HasLeverage ? precision * precision : precision;
        return (y * y * precision, Lanes.Load(_series.Ranges, t) * precision);
    }

    [MethodImpl(Compilation.Hot)]
    private double ExpandDensity(double[] path, Derivatives derivatives)
    {
        Lanes spread = _plain.Spread.Value, rangeWeight = _ranged.RangeWeight.Value, rangedSlope = _ranged.Slope.Value;
        Lanes plainPower = _plain.Power.Value, rangedPower = _ranged.Power.Value;
        Lanes linear = 0, plainLogs = 0, rangedLogs = 0;
        for (var start = 0; start < _series.Count; start += Batch * Lanes.Count)
        {
            Lanes plainProduct = 1, rangedProduct = 1;
            var end = Math.Min(start + Batch * Lanes.Count, _series.Count);
            for (var t = start; t < end; t += Lanes.Count)
            {
                var (plain, ranged) = (Lanes.Load(_isPlain, t), Lanes.Load(_isRanged, t));
                var (square, range) = Scaled(t);
                var x = spread * square + rangeWeight * range;
                var slope = plain * 0.5 + ranged * rangedSlope;
                linear += slope * Lanes.Load(path, t);

                // With p = x/(1 + x), dp/dh = −p·(1 − p). Normal shocks are the limit of a small x.
                var (pull, bend, twist) = (x, x, x);
                if (_student)
                {
                    var q = 1 / (1 + x);
                    pull = (plain * plainPower + ranged * rangedPower) * x * q;
                    bend = pull * q;
                    twist = bend * (q + q - 1);
                    plainProduct *= 1 + plain * x;
                    rangedProduct *= 1 + ranged * x;
                }
                else
                {
                    linear += x;
                }

                (pull - slope).Store(derivatives.L1, t);
                (-bend).Store(derivatives.L2, t);
                twist.Store(derivatives.L3, t);
            }

            if (_student)
            {
                plainLogs += Lanes.Log(plainProduct);
                rangedLogs += _parts.HasRange ? Lanes.Log(rangedProduct) : 0;
            }
        }

        _logs = (plainLogs.Sum(), rangedLogs.Sum());
        return -linear.Sum() - _plain.Power.Value * _logs.Plain - _ranged.Power.Value * _logs.Ranged;
    }

    /// <summary>e = z for normal shocks and B·tanh(z/B) for t shocks, where z = y·exp(−h/2).</summary>
    [MethodImpl(Compilation.Hot)]
    private void ExpandFeedback(Derivatives derivatives)
    {
        for (var t = 0; t < _series.Count; t += Lanes.Count)
        {
            var z = Lanes.Load(_series.Returns, t) * Lanes.Load(_precisions, t);
            var (e, first, second, third) = (z, z, z, z);
            if (_student)
            {
                // The derivatives in log z, with u = z/B.
                var u = z * (1 / ModelParts.FeedbackBound);
                var tanh = Special.Tanh(u);
                e = tanh * ModelParts.FeedbackBound;
                first = z * (1 - tanh * tanh);
                second = first * (1 - 2 * u * tanh);
                third = first * (1 - 6 * u * tanh + u * u * (6 * tanh * tanh - 2));
            }

            e.Store(derivatives.E0, t);
            (first * -0.5).Store(derivatives.E1, t);
            (second * 0.25).Store(derivatives.E2, t);
            (third * -0.125).Store(derivatives.E3, t);
        }
    }
}
