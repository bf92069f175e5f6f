using SvCalibrator.Laplace;
using SvCalibrator.Optimisation;

namespace SvCalibrator.Estimation;

/// <summary>Maximises the joint Laplace approximation with its exact gradient.</summary>
internal sealed class LaplaceEstimator(Problem problem) : Estimator(problem)
{
    protected override Objective Objective { get; } = problem.Negate(new JointLaplace(problem).LogLikelihood);

    /// <summary>The estimates and the Hessian there, for a slower method to start from.</summary>
    public (double[] Point, double[,] Curvature) Guide()
    {
        var minimum = Search();
        return (minimum.Point, Hessian(minimum.Point, minimum.Gradient));
    }
}
