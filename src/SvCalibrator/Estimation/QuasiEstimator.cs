using MathNet.Numerics;
using SvCalibrator.Optimisation;
using SvFilter;

namespace SvCalibrator.Estimation;

/// <summary>
/// Kalman quasi-likelihood on log squared returns, plain or after Breidt and Carriquiry's transform.
/// </summary>
/// <remarks>
/// The plain method takes the noise's mean and variance from the shock's law. The transform changes both, so there the
/// first coordinate is the transformed series' level, an extra one is the log of the noise's variance, and mu comes
/// afterwards from the smoothed path (their section 3.1).
/// </remarks>
internal sealed class QuasiEstimator(Problem problem) : Estimator(problem)
{
    /// <summary>The share of the variance that the transform adds to a square: their choice.</summary>
    private const double Delta = 0.005;

    private readonly bool _freeNoise = problem.Options.Method != FitMethod.Qml || problem.Options.FreeNoise;
    private readonly double[] _x = new double[problem.Series.Count];

    protected override Objective Objective =>
        Differences.WithGradient(point => -Linear(point).Filter(_x, [], []), 1e-5);

    protected override double LogJacobian => 0;

    public override Fit Fit() => Estimate(Problem.Options.StandardErrors);

    public override Fit AddErrors(Fit fit) => Estimate(withErrors: true);

    private Fit Estimate(bool withErrors)
    {
        var meanSquare = Enumerable.Range(0, _x.Length).Average(Square);
        Transform(_ => Problem.Options.Method == FitMethod.Qml ? 0 : Delta * meanSquare);
        var minimum = Maximise();
        if (Problem.Options.Method == FitMethod.Qml2)
        {
            var (logVariance, path) = Scale(minimum.Point);
            Transform(t => Delta * Math.Exp(logVariance + path[t]));
            minimum = Maximise();
        }

        var point = minimum.Point[..Problem.Parameters.Length];
        point[0] = _freeNoise ? Math.Clamp(Scale(minimum.Point).Mu, Problem.Lower[0], Problem.Upper[0]) : point[0];
        var fit = Describe(minimum with { Point = point });
        return withErrors ? Intervals.Add(fit, Problem, Sandwich(fit, minimum)) : fit;
    }

    /// <summary>A censored zero counts as a move spread evenly over its step.</summary>
    private double Square(int t) =>
        Math.Pow(Problem.Series.Returns[t], 2) + Math.Pow(Problem.Series.HalfSteps[t], 2) / 3;

    /// <summary>Equations 3 and 4. With no shift it is the plain logarithm, for which a zero is missing.</summary>
    private void Transform(Func<int, double> shift)
    {
        for (var t = 0; t < _x.Length; t++)
        {
            var shifted = Square(t) + shift(t);
            _x[t] = shifted > 0 ? Math.Log(shifted) - shift(t) / shifted : double.NaN;
        }
    }

    private Minimum Maximise()
    {
        if (!_freeNoise)
        {
            return Search();
        }

        // Near phi = 0 signal and noise cannot be told apart. A return's noise has a variance well above 2.
        double[] lower = [-300, .. Problem.Lower[1..], Math.Log(2)];
        double[] upper = [300, .. Problem.Upper[1..], 6];
        var minimiser = new Minimiser(Objective, lower, upper) { MaxIterations = Problem.Options.MaxIterations };
        Minimum From(Model? start) =>
            minimiser.Minimise([_x.Where(double.IsFinite).Average(), .. Problem.Start(start)[1..], Math.Log(4)]);

        var minimum = From(Problem.Options.Start);
        return IsFaint(minimum) ? Better(minimum, From(Slow(minimum))) : minimum;
    }

    private LinearModel Linear(ReadOnlySpan<double> point)
    {
        var values = Problem.Values(point[..Problem.Parameters.Length]);
        if (_freeNoise)
        {
            return new LinearModel(values[0], values[1], values[2], Math.Exp(point[^1]));
        }

        // log ε² is the log of a χ²(1), and for a t shock less the log of a χ²(nu)/(nu − 2).
        var (mean, variance) = (-Constants.EulerMascheroni - Math.Log(2), Math.PI * Math.PI / 2);
        if (Problem.Parts.Shock.HasDegrees)
        {
            var half = values[3] / 2;
            mean += Math.Log(half - 1) - SpecialFunctions.DiGamma(half);
            variance += Trigamma(half);
        }

        return new LinearModel(values[0] + mean, values[1], values[2], variance);
    }

    private static double Trigamma(double x) => x < 20
        ? 1 / (x * x) + Trigamma(x + 1)
        : (1 + (0.5 + (1.0 / 6 - (1.0 / 30 - 1 / (42 * x * x)) / (x * x)) / x) / x) / x;

    /// <summary>mu as the log of the mean of y²·exp(−α), with the smoothed α.</summary>
    private (double Mu, double[] Path) Scale(double[] point)
    {
        var path = Linear(point).Smooth(_x);
        return (Math.Log(path.Select((alpha, t) => Square(t) * Math.Exp(-alpha)).Average()), path);
    }

    /// <summary>
    /// H⁻¹·J·H⁻¹, since the noise is not Gaussian. For the same reason the scores are correlated, so J is Newey and
    /// West's estimate of their long-run covariance.
    /// </summary>
    private double[,]? Sandwich(Fit fit, Minimum minimum)
    {
        var size = minimum.Point.Length;
        int[] kept = _freeNoise ? [.. Intervals.Interior(fit).Union([0, size - 1])] : Intervals.Interior(fit);
        if (Cholesky.Of(Hessian(minimum.Point, minimum.Gradient), kept) is not { } hessian)
        {
            return null;
        }

        var scores = Enumerable.Range(0, size).Select(i => Scores(minimum.Point, i)).ToArray();
        var width = (int)Math.Cbrt(_x.Length) + 1;
        var covariance = new double[size, size];
        var window = new double[size];
        for (var t = 0; t < _x.Length + width; t++)
        {
            // The products of sums over a sliding window give Bartlett's weights.
            for (var i = 0; i < size; i++)
            {
                window[i] += (t < _x.Length ? scores[i][t] : 0) - (t >= width ? scores[i][t - width] : 0);
            }

            var influence = hessian.Solve(window);
            for (var i = 0; i < size * size; i++)
            {
                covariance[i / size, i % size] += influence[i / size] * influence[i % size] / width;
            }
        }

        return covariance;
    }

    /// <summary>The derivative of each bar's term in one coordinate.</summary>
    private double[] Scores(double[] point, int coordinate)
    {
        const double Step = 1e-5;
        var (moved, above, below) = (point.ToArray(), new double[_x.Length], new double[_x.Length]);
        moved[coordinate] += Step;
        Linear(moved).Filter(_x, above, []);
        moved[coordinate] -= 2 * Step;
        Linear(moved).Filter(_x, below, []);
        return [.. above.Zip(below, (high, low) => (high - low) / (2 * Step))];
    }
}
