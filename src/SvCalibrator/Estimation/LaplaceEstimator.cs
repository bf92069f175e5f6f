using SvCalibrator.Laplace;
using SvCalibrator.Optimisation;
using SvFilter;

namespace SvCalibrator.Estimation;

/// <summary>Maximises the joint Laplace approximation with its exact gradient.</summary>
internal sealed class LaplaceEstimator(Problem problem) : Estimator(problem)
{
    // A long series is first fitted on one block in every few.
    private const int Long = 8000;
    private const int Block = 250;
    private const int Stride = 10;

    protected override Objective Objective { get; } = problem.Negate(new JointLaplace(problem).LogLikelihood);

    /// <summary>The estimates and the Hessian there, for a slower method to start from.</summary>
    public (double[] Point, double[,] Curvature) Guide()
    {
        var minimum = Search();
        return (minimum.Point, Hessian(minimum.Point, minimum.Gradient));
    }

    /// <summary>A pilot fit costs as much as two of a long series' steps, and saves about six.</summary>
    protected override (double[] Point, double[,]? Curvature) Guess()
    {
        var series = Problem.Series;
        if (series.Count < Long || series.Regressors.Length > 0 || Problem.Options.Fixed.Count > 0)
        {
            return base.Guess();
        }

        Observation[] sample =
            [.. Enumerable.Range(0, series.Count).Where(t => t / Block % Stride == 0).Select(t => series[t])];
        try
        {
            using var pilot = new Problem(sample, Problem.Parts, new FitOptions());
            var (point, curvature) = new LaplaceEstimator(pilot).Guide();
            for (var i = 0; i < curvature.Length; i++)
            {
                curvature[i / point.Length, i % point.Length] *= (double)series.Count / sample.Length;
            }

            return ([.. point.Select((free, i) => Problem.Parameters[i].ToFree(pilot.Given(i, free)))], curvature);
        }
        catch (ArgumentException)
        {
            // The sample is constant, or lacks the ranges or volumes that the whole has.
            return base.Guess();
        }
    }
}
