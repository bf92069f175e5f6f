using SvFilter.Numerics;
using SvFilter.Parts;

namespace SvFilter.Filters;

/// <summary>ℓ(h) = log p(observation | h) under one model, for the observation last given to it.</summary>
internal sealed class Likelihood
{
    private readonly Model _model;
    private readonly bool _hasForm;
    private readonly bool _student;
    private readonly SquaresForm<Real> _plain;
    private readonly SquaresForm<Real> _ranged;
    private readonly Density<Jet<Jet<Real>>>? _automatic;
    private readonly (Real PeakSquare, Real InverseNu) _censoring;
    private Reading<double> _reading;
    private Terms _terms;
    private bool _closed;
    private double _constant;
    private double _slope;
    private double _power;
    private double _squares;

    public Likelihood(Model model, bool handWritten = true)
    {
        _model = model;
        _student = model.Parts.Shock.HasDegrees;
        _hasForm = handWritten && model.Parts.HasSquaresForm;
        _automatic = _hasForm && !model.Parts.HasVolume ? null : model.DensityIn<Jet<Jet<Real>>>();
        if (_hasForm)
        {
            var values = model.ValuesIn<Real>();
            _plain = SquaresForm<Real>.Of(model.Parts, values, withRange: false);
            _ranged = SquaresForm<Real>.Of(model.Parts, values, model.Parts.HasRange);
            _censoring = Censoring.Constants(model.Parts, _student ? values[ModelParts.ShockIndex] : default);
        }
    }

    public void Observe(in Reading<double> reading, Terms terms)
    {
        (_reading, _terms) = (reading, terms);
        _closed = _hasForm && (terms & Terms.Volume) == 0;
        if (_closed)
        {
            ref readonly var form = ref terms == Terms.Range ? ref _ranged : ref _plain;
            (_slope, _power) = (form.Slope.Value, form.Power.Value);
            _squares = form.Spread.Value * reading.Residual * reading.Residual + form.RangeWeight.Value * reading.Range;
            _constant = form.Constant.Value + (terms == Terms.Range ? (_slope - 1.5) * Math.Log(reading.Range) : 0);
        }
    }

    public double At(double h)
    {
        if (!_closed || _terms == Terms.Censoring)
        {
            return Evaluate(_model.Density, h).Value;
        }

        var x = _squares * Math.Exp(-h);
        return _constant - _slope * h - _power * (_student ? Math.Log(1 + x) : x);
    }

    /// <summary>ℓ and four derivatives. Its value costs a logarithm, and may be NaN unless it is asked for.</summary>
    public Expansion<double> Expand(double h, bool withValue = true)
    {
        if (!_closed)
        {
            var jet = Evaluate(_automatic!, Jet<Jet<Real>>.Variable(Jet<Real>.Variable(h)));
            var (low, high) = (jet.Value, jet.Second);
            return new(low.Value.Value, low.First.Value, low.Second.Value, high.First.Value, high.Second.Value);
        }

        var linear = _constant - _slope * h;
        if (_terms == Terms.Censoring)
        {
            var w = _censoring.PeakSquare * (_reading.HalfStep * _reading.HalfStep * Math.Exp(-h));
            var (value, first, second, third, fourth) = Censoring.Expand(w, _censoring.InverseNu, _student);
            return new(linear + value.Value, first.Value - _slope, second.Value, third.Value, fourth.Value);
        }

        var x = _squares * Math.Exp(-h);
        if (!_student)
        {
            return new(linear - x, x - _slope, -x, x, -x);
        }

        // With p = x/(1 + x), dp/dh = −p·(1 − p).
        var q = 1 / (1 + x);
        var p = x * q;
        var bend = _power * p * q;
        var logDensity = withValue ? linear + _power * Math.Log(q) : double.NaN;
        return new(logDensity, _power * p - _slope, -bend, bend * (q - p), bend * (6 * p * q - 1));
    }

    private T Evaluate<T>(Density<T> density, T h)
        where T : struct, IReal<T>
    {
        var reading = new Reading<T>(_reading.Residual, _reading.HalfStep, _reading.Range, _reading.Volume);
        return density.Log(h, density.Standardise(h, reading.Residual), reading, _terms);
    }
}
