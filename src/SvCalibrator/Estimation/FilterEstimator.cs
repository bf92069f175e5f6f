using SvCalibrator.Optimisation;
using SvFilter;

namespace SvCalibrator.Estimation;

/// <summary>
/// Maximises the sum of a filter's log predictive densities: Shimada and Tsukuda (2004), equation 9. With the grid
/// filter that is the exact likelihood.
/// </summary>
internal sealed class FilterEstimator(Problem problem, FilterKind kind) : Estimator(problem)
{
    protected override Objective Objective => Differences.WithGradient(point => -LogLikelihood(point));

    /// <summary>
    /// Starts from the joint Laplace estimates and their curvature, which are near and cost next to nothing.
    /// </summary>
    public override Minimum Search()
    {
        var (start, curvature) = new LaplaceEstimator(Problem).Guide();
        return Minimise(Objective, start, curvature);
    }

    private double LogLikelihood(ReadOnlySpan<double> point)
    {
        if (Problem.ScaledModel(Problem.Values(point)) is not { } model)
        {
            return double.NaN;
        }

        var (series, filter, sum) = (Problem.Series, VolatilityFilter.Create(model, kind), 0.0);
        Span<double> row = stackalloc double[series.Regressors.Length];
        for (var t = 0; t < series.Count; t++)
        {
            sum += filter.LogLikelihood(series[t], series.RegressorsAt(t, row));
        }

        return sum;
    }
}
