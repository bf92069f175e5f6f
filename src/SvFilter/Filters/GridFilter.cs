using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SvFilter.Numerics;
using SvFilter.Parts;

namespace SvFilter.Filters;

/// <summary>
/// The exact filter: the law of h as masses on an even grid. The trapezoid rule converges so fast on smooth bell
/// shapes that a spacing of two thirds of a standard deviation leaves errors of about 1e-8.
/// </summary>
internal sealed class GridFilter : VolatilityFilter
{
    private const int MostPoints = 2001;
    private const double Negligible = 1e-40;

    private readonly Likelihood _likelihood;
    private readonly double _first;
    private readonly double _spacing;
    private readonly double[] _variances;
    private readonly double[] _posterior;
    private readonly double[] _mass;
    private double _filteredVariance;

    public GridFilter(Model model)
        : base(model, FilterKind.Grid)
    {
        _likelihood = new Likelihood(model);
        var reach = Math.Min(8 * Math.Sqrt(model.Stationary.Bounded.Variance), 40);
        var narrowest = 1 / Math.Sqrt(1 / model.StepVariance + Information(model));
        var half = (int)Math.Clamp(Math.Ceiling(reach / Math.Min(narrowest / 1.5, 0.4)), 16, MostPoints / 2);
        _spacing = reach / half;
        _first = model.Stationary.Bounded.Mean - reach;
        _mass = new double[2 * half + 1];
        _posterior = new double[_mass.Length];
        _variances = [.. Enumerable.Range(0, _mass.Length).Select(i => Math.Exp(Point(i)))];
    }

    public override double NextVariance => ExpectedVariance(_mass);

    private protected override double FilteredVariance => _filteredVariance;

    private protected override Span<double> Masses => _mass;

    private protected override (double LogScore, double Pit) Absorb(in Reading<double> reading, Scoring scoring)
    {
        var pit = scoring == Scoring.ReturnAndPit ? Pit(reading.Residual) : double.NaN;
        var terms = scoring == Scoring.Everything ? reading.AllTerms() : reading.ReturnTerms();
        var score = Condition(reading, terms);
        if (terms != reading.AllTerms())
        {
            Condition(reading, reading.AllTerms());
        }

        Filtered = Moments(_posterior);
        _filteredVariance = ExpectedVariance(_posterior);
        Predict(reading.Residual);
        return (score, pit);
    }

    private protected override void Start(Belief next)
    {
        Array.Clear(_mass);
        Spread(1, next.Mean, new Bell(next.Variance, _spacing));
        Next = Moments(_mass);
    }

    private protected override void Diffuse(double decay, double variance)
    {
        _mass.CopyTo(_posterior, 0);
        Array.Clear(_mass);
        var bell = new Bell(variance, _spacing);
        for (var i = 0; i < _mass.Length; i++)
        {
            Spread(_posterior[i], Model.Mu + decay * (Point(i) - Model.Mu), bell);
        }

        Next = Moments(_mass);
    }

    /// <summary>A generous figure for what range and volume add to the precision of h in one bar.</summary>
    private static double Information(Model model) =>
        (model.Parts.HasRange ? model["rangeShape"] : 0)
        + (model.Parts.HasVolume ? 4 * Math.Pow(model["muV"] / model["sigmaV"], 2) * Math.Exp(model.Mu) : 0);

    private double Point(int index) => _first + _spacing * index;

    /// <summary>Fills the posterior, and gives the log predictive density.</summary>
    [MethodImpl(Compilation.Hot)]
    private double Condition(in Reading<double> reading, Terms terms)
    {
        _likelihood.Observe(reading, terms);
        var peak = double.MinValue;
        for (var i = 0; i < _mass.Length; i++)
        {
            _posterior[i] = _mass[i] > 0 ? double.MaxNumber(_likelihood.At(Point(i)), -1e300) : double.MinValue;
            peak = Math.Max(peak, _posterior[i]);
        }

        var total = 0.0;
        for (var i = 0; i < _mass.Length; i++)
        {
            _posterior[i] = _mass[i] > 0 ? _mass[i] * Math.Exp(_posterior[i] - peak) : 0;
            total += _posterior[i];
        }

        TensorPrimitives.Divide(_posterior, total, _posterior);
        return peak + Math.Log(total);
    }

    [MethodImpl(Compilation.Hot)]
    private void Predict(double residual)
    {
        Array.Clear(_mass);
        var bell = new Bell(Model.StepVariance, _spacing);
        var covariance = 0.0;
        for (var i = 0; i < _mass.Length; i++)
        {
            if (_posterior[i] > Negligible)
            {
                var h = Point(i);
                var shock = Model.Rho == 0 ? 0 : Model.Density.Feedback(Model.Density.Standardise(h, residual)).Value;
                var centre = Model.Mu + Model.Phi * (h - Model.Mu) + Model.Sigma * Model.Rho * shock;
                Spread(_posterior[i], centre, bell);
                covariance += _posterior[i] * (h - Filtered.Mean) * (centre - Filtered.Mean);
            }
        }

        Carry = covariance / Filtered.Variance;
        Next = Moments(_mass);
    }

    /// <summary>Adds a mass in the shape of a Gaussian. What would fall off the grid stays on it.</summary>
    [MethodImpl(Compilation.Hot)]
    private void Spread(double mass, double centre, in Bell bell)
    {
        var position = Math.Clamp((centre - _first) / _spacing, 0, _mass.Length - 1);
        var nearest = (int)Math.Round(position);
        var from = Math.Max(nearest - bell.Reach, 0);
        var target = _mass.AsSpan(from, Math.Min(nearest + bell.Reach + 1, _mass.Length) - from);
        Span<double> shape = stackalloc double[target.Length];

        // The ratio of neighbouring terms of a Gaussian changes by a constant factor, which saves the exponentials.
        var tilt = Math.Exp((position - nearest) * bell.Precision);
        var total = shape[nearest - from] = 1;
        for (var side = -1; side <= 1; side += 2)
        {
            var (term, ratio) = (1.0, side > 0 ? bell.Drop * tilt : bell.Drop / tilt);
            for (var j = nearest - from + side; (uint)j < (uint)shape.Length; j += side)
            {
                term *= ratio;
                ratio *= bell.Drop * bell.Drop;
                total += shape[j] = term;
            }
        }

        var scale = mass / total;
        for (var j = 0; j < target.Length; j++)
        {
            target[j] += scale * shape[j];
        }
    }

    private double Pit(double residual)
    {
        var side = Model.Density.Standardise(Next.Mean, residual).Value <= 0 ? -1 : 1;
        var sum = 0.0;
        for (var i = 0; i < _mass.Length; i++)
        {
            if (_mass[i] > 0)
            {
                var z = Model.Density.Standardise(Point(i), residual).Value;
                sum += _mass[i] * Math.Exp(Model.ShockLaw.LogBeyond(z, side));
            }
        }

        return Math.Clamp(side < 0 ? sum : 1 - sum, 0, 1);
    }

    // Plain loops, since the order of a library's vector sum may depend on where the array lies in memory.
    private double ExpectedVariance(double[] mass)
    {
        var sum = 0.0;
        for (var i = 0; i < mass.Length; i++)
        {
            sum += mass[i] * _variances[i];
        }

        return sum;
    }

    private Belief Moments(double[] mass)
    {
        var (mean, variance) = (0.0, 0.0);
        for (var i = 0; i < mass.Length; i++)
        {
            mean += mass[i] * i;
        }

        for (var i = 0; i < mass.Length; i++)
        {
            variance += mass[i] * (i - mean) * (i - mean);
        }

        return new Belief(_first + _spacing * mean, variance * _spacing * _spacing).Bounded;
    }

    /// <summary>A Gaussian's shape in units of the grid's spacing.</summary>
    private readonly struct Bell
    {
        public Bell(double variance, double spacing)
        {
            Precision = Math.Min(spacing * spacing / variance, 200);
            Drop = Math.Exp(-Precision / 2);
            Reach = (int)Math.Min(Math.Ceiling(9 / Math.Sqrt(Precision)), MostPoints);
        }

        public double Precision { get; }

        public double Drop { get; }

        public int Reach { get; }
    }
}
