using System.Numerics;
using System.Runtime.CompilerServices;
using SvCalibrator.Estimation;
using SvFilter.Numerics;

namespace SvCalibrator.Laplace;

/// <summary>
/// The likelihood with the whole path of log variances integrated out around its mode: Skaug and Yu (2009), equations
/// 3 and 4. With F the joint log density and H its negative Hessian in h, it is F − ½·log det H at the mode.
/// </summary>
internal sealed class JointLaplace
{
    private const int MostPasses = 100;

    private const double LongestStep = 4;

    private readonly int _count;
    private readonly Kernel[] _kernels;
    private readonly Transitions _transitions;
    private readonly Derivatives _derivatives;
    private readonly Weights _weights;
    private readonly double[] _slope;
    private readonly double[] _step;
    private readonly double[] _covariance;
    private readonly double[] _lastMode;
    private bool _hasMode;

    public JointLaplace(Problem problem, bool handWritten = true)
    {
        var (scratch, parts) = (problem.Scratch, problem.Parts);
        _count = problem.Series.Count;
        _kernels = Kernel.For(problem, handWritten);
        _transitions = new Transitions(problem);
        _derivatives = new Derivatives(_count, parts.HasLeverage, scratch);
        _weights = new Weights(_count, parts.HasLeverage && parts.HasMean, scratch);
        (_slope, _step, _covariance) = (scratch.Rent(_count), scratch.Rent(_count), scratch.Rent(_count));
        (Mode, _lastMode) = (scratch.Rent(_count), scratch.Rent(_count));
        Hessian = new Tridiagonal(_count, scratch);
    }

    /// <summary>A Newton step this short is not taken; its first-order effect on the result is added instead.</summary>
    public double Close { get; init; } = 2e-6;

    /// <summary>The most probable path, after <see cref="LogLikelihood"/> has given a number.</summary>
    public double[] Mode { get; }

    /// <summary>H there, factored.</summary>
    public Tridiagonal Hessian { get; }

    /// <summary>The diagonal of H⁻¹: the variance of each h given the data and the parameters.</summary>
    public double[] Variances => _weights.Variance;

    /// <summary>The log likelihood, or NaN if no mode is found. Each call starts from the last mode.</summary>
    public double LogLikelihood(double[] values, Span<double> gradient)
    {
        _transitions.Prepare(values);
        foreach (var kernel in _kernels)
        {
            kernel.Prepare(values);
        }

        var joint = _hasMode ? FindMode(_lastMode) : double.NaN;
        if (double.IsNaN(joint))
        {
            Mode.AsSpan(0, _count).Fill(Math.Clamp(values[0], -2, 2));
            joint = FindMode(Mode);
        }

        if (double.IsNaN(joint))
        {
            return joint;
        }

        _hasMode = true;
        Move(Mode, 1, _lastMode);
        Hessian.InvertBand(_weights.Variance, _covariance);
        _transitions.DeterminantSlope(_derivatives, _weights.Variance, _covariance, _weights.Shift);
        var value = joint - Hessian.LogDeterminant() / 2 + AlongStep(_slope).Rise / 2 + AlongStep(_weights.Shift).Rise;
        if (!gradient.IsEmpty)
        {
            Differentiate(gradient);
        }

        return value;
    }

    /// <summary>
    /// F at any path, for the parameters last given, less the powers of 2π that its integral gives back.
    /// </summary>
    public double Joint(double[] path) => Joint(path, expand: false);

    private double Joint(double[] path, bool expand)
    {
        var sum = 0.0;
        foreach (var kernel in _kernels)
        {
            sum += expand ? kernel.Expand(path, _derivatives) : kernel.Sum(path, _derivatives);
        }

        return sum + _transitions.LogDensity(path, _derivatives);
    }

    /// <summary>
    /// The parameters move the determinant directly, and through the mode, whose derivative is H⁻¹·∂∇F/∂θ. With
    /// z = H⁻¹·∇(−½·log det H), the whole gradient is that of F + z·∇F + ½·tr(H⁻¹·∇²F) at fixed h, z and H⁻¹.
    /// </summary>
    private void Differentiate(Span<double> gradient)
    {
        Hessian.Solve(_weights.Shift);
        Move(_weights.Shift, 1, _weights.Shift);
        gradient.Clear();
        _transitions.Gradient(Mode, _derivatives, _covariance, _weights, gradient);
        foreach (var kernel in _kernels)
        {
            kernel.AddGradient(Mode, _weights, gradient);
        }
    }

    /// <summary>Newton's method with step halving. Gives F at the mode, or NaN.</summary>
    private double FindMode(double[] start)
    {
        start.AsSpan(0, _count).CopyTo(Mode);
        var joint = Joint(Mode, expand: true);
        for (var pass = 0; pass < MostPasses && double.IsFinite(joint); pass++)
        {
            var exact = Solve(safe: false);
            if (!exact && !Solve(safe: true))
            {
                break;
            }

            var (rise, longest) = AlongStep(_slope);
            if (longest < Close)
            {
                return exact ? joint : double.NaN;
            }

            joint = Climb(joint, rise, Math.Min(1, LongestStep / longest));
        }

        return double.NaN;
    }

    private bool Solve(bool safe)
    {
        _transitions.Assemble(Mode, _derivatives, safe, _slope, Hessian);
        return Hessian.FactorAndSolve(_slope, _step);
    }

    private double Climb(double joint, double rise, double length)
    {
        Move(Mode, length, Mode);
        for (var halvings = 0; halvings < 30; halvings++)
        {
            // Near the mode the rise is lost in rounding, and the step needs no check.
            var reached = Joint(Mode, expand: true);
            if (reached >= joint || (rise < 1e-6 && double.IsFinite(reached)))
            {
                return reached;
            }

            length /= 2;
            Move(Mode, -length, Mode);
        }

        return double.NaN;
    }

    /// <summary>Adds a multiple of the Newton step.</summary>
    [MethodImpl(Compilation.Hot)]
    private void Move(double[] from, double length, double[] to)
    {
        for (var t = 0; t < _count; t += Lanes.Count)
        {
            (Lanes.Load(from, t) + length * Lanes.Load(_step, t)).Store(to, t);
        }
    }

    /// <summary>The Newton step's product with a gradient, and its largest element.</summary>
    [MethodImpl(Compilation.Hot)]
    private (double Rise, double Longest) AlongStep(double[] gradient)
    {
        Lanes rise = 0;
        var largest = Vector<double>.Zero;
        for (var t = 0; t < _count; t += Lanes.Count)
        {
            var step = Lanes.Load(_step, t);
            rise += step * Lanes.Load(gradient, t);
            largest = Vector.MaxNative(largest, Vector.Abs(step.Value));
        }

        var (sum, longest) = (rise.Sum(), 0.0);
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            longest = Math.Max(longest, largest[lane]);
        }

        return (sum, double.IsFinite(sum) ? longest : double.NaN);
    }
}
