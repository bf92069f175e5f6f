namespace SvCalibrator.Optimisation;

/// <summary>
/// BFGS inside a box, for a negative log likelihood in coordinates of about unit scale. It never throws on numerical
/// trouble, steps back from points without a value, always returns the best point, and claims convergence only from
/// the gradient. MathNet's minimisers do none of these.
/// </summary>
internal sealed class Minimiser(Objective objective, double[] lower, double[] upper)
{
    /// <summary>No coordinate moves further than this in one step.</summary>
    private const double LongestStep = 1.5;

    /// <summary>When no step helps, a promised gain below this is taken for the objective's own noise.</summary>
    public double Noise { get; init; } = 1e-4;

    public int MaxIterations { get; init; } = 200;

    /// <summary>It stops when a Newton step promises less than this. 1e-7 is 0.0005 of a standard error.</summary>
    public double Tolerance { get; init; } = 1e-7;

    /// <summary>Minimises from a start, which is moved into the box. Equal bounds hold a coordinate fixed.</summary>
    /// <param name="start">The first point.</param>
    /// <param name="curvature">A guess at the Hessian. Without one, it is measured by differences.</param>
    public Minimum Minimise(ReadOnlySpan<double> start, double[,]? curvature = null)
    {
        var here = Evaluate(start.ToArray());
        if (!double.IsFinite(here.Value))
        {
            return here with { Failure = "the likelihood has no value at the starting point" };
        }

        var hessian = curvature is null ? Measure(here) : Definite((double[,])curvature.Clone());
        var measured = curvature is null;
        for (var iteration = 0; ; iteration++)
        {
            var direction = Direction(here, hessian);
            var promise = -Dot(direction, here.Gradient) / 2;
            if (promise < Tolerance && IsLevel(here))
            {
                return here with { Iterations = iteration };
            }

            if (iteration >= MaxIterations)
            {
                return here with { Iterations = iteration, Failure = $"no convergence in {MaxIterations} iterations" };
            }

            if (Search(here, direction) is { } better)
            {
                Learn(hessian, here, better);
                (here, measured) = (better, false);
            }
            else if (!measured)
            {
                (hessian, measured) = (Measure(here), true);
            }
            else
            {
                var failure =
                    promise < Noise ? null : "no step improves the likelihood, though its gradient is not zero";
                return here with { Iterations = iteration, Failure = failure };
            }
        }
    }

    private static double Dot(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>Makes a matrix positive definite, by Levenberg and Marquardt's inflation of its diagonal.</summary>
    public static double[,] Definite(double[,] matrix)
    {
        var n = matrix.GetLength(0);
        for (var inflation = 1e-3; Cholesky.Of(matrix) is null; inflation *= 3)
        {
            for (var i = 0; i < n; i++)
            {
                for (var j = 0; j < n; j++)
                {
                    matrix[i, j] = double.IsFinite(matrix[i, j]) && inflation < 1e3 ? matrix[i, j] : 0;
                }

                matrix[i, i] = Math.Abs(matrix[i, i]) * (1 + inflation) + inflation;
            }
        }

        return matrix;
    }

    /// <summary>The BFGS update, with Powell's damping to keep the matrix positive definite.</summary>
    private static void Learn(double[,] hessian, Minimum from, Minimum to)
    {
        var n = from.Point.Length;
        var (step, change, expected) = (new double[n], new double[n], new double[n]);
        for (var i = 0; i < n; i++)
        {
            step[i] = to.Point[i] - from.Point[i];
            change[i] = to.Gradient[i] - from.Gradient[i];
            for (var j = 0; j < n; j++)
            {
                expected[j] += hessian[j, i] * step[i];
            }
        }

        var (predicted, seen) = (Dot(step, expected), Dot(step, change));
        var trust = seen >= 0.2 * predicted ? 1 : 0.8 * predicted / (predicted - seen);
        seen = double.Lerp(predicted, seen, trust);
        for (var i = 0; i < n; i++)
        {
            change[i] = double.Lerp(expected[i], change[i], trust);
        }

        for (var i = 0; i < n && predicted > 0; i++)
        {
            for (var j = 0; j < n; j++)
            {
                hessian[i, j] += change[i] * change[j] / seen - expected[i] * expected[j] / predicted;
            }
        }
    }

    private double[,] Measure(Minimum at) => Definite(Differences.Hessian(objective, at.Point, 1e-3, at.Gradient));

    private bool IsBlocked(double[] point, int i, double move) =>
        (point[i] <= lower[i] && move <= 0) || (point[i] >= upper[i] && move >= 0);

    /// <summary>Guards against a Hessian so overstated that every step looks worthless.</summary>
    private bool IsLevel(Minimum at)
    {
        for (var i = 0; i < at.Point.Length; i++)
        {
            if (Math.Abs(at.Gradient[i]) > 100 * Math.Sqrt(Tolerance) && !IsBlocked(at.Point, i, -at.Gradient[i]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The Newton step in the coordinates that no bound holds.</summary>
    private double[] Direction(Minimum at, double[,] hessian)
    {
        var downhill = Array.ConvertAll(at.Gradient, slope => -slope);
        var direction = downhill;
        int[] free = [.. Enumerable.Range(0, downhill.Length)];
        while (true)
        {
            var kept = Array.FindAll(free, i => !IsBlocked(at.Point, i, direction[i]));
            if (kept.Length == free.Length && direction != downhill)
            {
                return direction;
            }

            free = kept;
            direction = (Cholesky.Of(hessian, free) ?? Cholesky.Of(Definite(hessian), free))!.Solve(downhill);
        }
    }

    /// <summary>Backtracks along a direction, bent to the box, until the objective falls enough.</summary>
    private Minimum? Search(Minimum from, double[] direction)
    {
        var slope = Dot(direction, from.Gradient);
        var length = Math.Min(1, LongestStep / direction.Max(Math.Abs));
        for (var trial = 0; trial < 20 && -slope * length > Tolerance / 1e4; trial++)
        {
            var point = new double[direction.Length];
            for (var i = 0; i < point.Length; i++)
            {
                point[i] = from.Point[i] + length * direction[i];
            }

            var to = Evaluate(point);
            var rise = to.Value - from.Value;
            if (rise < 1e-4 * length * slope)
            {
                return to;
            }

            // The minimum of the parabola through what is known, within limits.
            var shrink = -slope * length / (2 * (rise - slope * length));
            length *= double.IsFinite(rise) ? Math.Clamp(shrink, 0.1, 0.5) : 0.25;
        }

        return null;
    }

    private Minimum Evaluate(double[] point)
    {
        for (var i = 0; i < point.Length; i++)
        {
            point[i] = Math.Clamp(point[i], lower[i], upper[i]);
        }

        var gradient = new double[point.Length];
        var value = objective(point, gradient);
        var usable = double.IsFinite(value) && Array.TrueForAll(gradient, double.IsFinite);
        return new Minimum(point, usable ? value : double.PositiveInfinity, gradient, 0, null);
    }
}
