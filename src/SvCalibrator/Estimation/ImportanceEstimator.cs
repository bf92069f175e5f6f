using System.Runtime.CompilerServices;
using SvCalibrator.Laplace;
using SvCalibrator.Optimisation;
using SvFilter.Numerics;

namespace SvCalibrator.Estimation;

/// <summary>
/// Simulated maximum likelihood: Skaug and Yu (2009), equation 6, with the antithetic draws and the correction for the
/// bias of a logarithm of Koopman and Hol Uspensky (2002), section 3.
/// </summary>
internal sealed class ImportanceEstimator(Problem problem) : Estimator(problem)
{
    // The mode is found tightly and the differences are wide, since what is differenced here is rougher than elsewhere.
    private readonly JointLaplace _laplace = new(problem) { Close = 1e-8 };
    private readonly double[] _draw = problem.Scratch.Rent(problem.Series.Count);
    private readonly double[] _path = problem.Scratch.Rent(problem.Series.Count);
    private readonly double[] _logWeights = new double[(problem.Options.Draws ?? 256) / 2 * 2];

    protected override Objective Objective => Differences.WithGradient(point => -Simulate(point).Value, 5e-3);

    protected override double Tolerance => 1e-4;

    public override Fit Fit()
    {
        var fit = base.Fit();
        var error = Simulate(fit.Point).Error;
        return fit with { MonteCarloError = double.IsFinite(error) ? error : null };
    }

    public override Minimum Search()
    {
        var (start, curvature) = new LaplaceEstimator(Problem).Guide();
        return Minimise(Objective, start, curvature);
    }

    protected override double[,] Hessian(double[] point, double[] gradient) =>
        Differences.Hessian(Objective, point, 0.02);

    /// <summary>
    /// The log likelihood and its standard error. Every call draws the same numbers, so it is smooth.
    /// </summary>
    [MethodImpl(Compilation.Hot)]
    private (double Value, double Error) Simulate(ReadOnlySpan<double> point)
    {
        var laplace = _laplace.LogLikelihood(Problem.Values(point), []);
        if (!double.IsFinite(laplace))
        {
            return (double.NaN, double.NaN);
        }

        var (random, count) = (new RandomSource(Problem.Options.Seed), Problem.Series.Count);
        var atMode = _laplace.Joint(_laplace.Mode);
        for (var i = 0; i < _logWeights.Length; i += 2)
        {
            var squares = 0.0;
            for (var t = 0; t < count; t++)
            {
                _draw[t] = random.Normal();
                squares += _draw[t] * _draw[t];
            }

            _laplace.Hessian.Colour(_draw);
            _logWeights[i] = JointAt(1) - atMode + squares / 2;
            _logWeights[i + 1] = JointAt(-1) - atMode + squares / 2;
        }

        // The two halves of an antithetic pair are not independent, so a pair counts as one draw.
        var peak = _logWeights.Max();
        double[] pairs = [.. _logWeights.Chunk(2).Select(pair => pair.Average(log => Math.Exp(log - peak)))];
        var mean = pairs.Average();
        var relativeVariance = pairs.Sum(weight => Math.Pow(weight / mean - 1, 2)) / (pairs.Length - 1) / pairs.Length;
        return (laplace + peak + Math.Log(mean) + relativeVariance / 2, Math.Sqrt(relativeVariance));
    }

    [MethodImpl(Compilation.Hot)]
    private double JointAt(double sign)
    {
        for (var t = 0; t < Problem.Series.Count; t += Lanes.Count)
        {
            (Lanes.Load(_laplace.Mode, t) + sign * Lanes.Load(_draw, t)).Store(_path, t);
        }

        return double.MaxNumber(_laplace.Joint(_path), double.MinValue);
    }
}
