using MathNet.Numerics.Statistics;
using SvCalibrator.Laplace;
using SvCalibrator.Optimisation;
using SvFilter.Numerics;

namespace SvCalibrator.Estimation;

/// <summary>
/// Skaug and Yu's (2009) integration sampler, section 3: a random-walk Metropolis chain on the parameters alone, with
/// the log variances integrated out by the Laplace approximation.
/// </summary>
internal sealed class ChainEstimator(Problem problem) : Estimator(problem)
{
    private const int FewestEffectiveDraws = 30;

    private readonly JointLaplace _laplace = new(problem);
    private readonly Priors _priors = new(problem);
    private readonly RandomSource _random = new(problem.Options.Seed);
    private readonly int[] _free = [.. Enumerable.Range(0, problem.Parameters.Length).Where(i => !problem.IsFixed(i))];

    /// <summary>Minus the log posterior, in the quantities on which the priors were stated.</summary>
    protected override Objective Objective => Penalised(_priors.LogDensity);

    public override Fit Fit()
    {
        var mode = Search();
        var centre = Minimise(Penalised(LogPriorOnFreeScale), mode.Point);
        if (!double.IsFinite(centre.Value) || _free.Length == 0)
        {
            return Describe(mode);
        }

        // The first proposals follow the curvature at the centre, and the later ones the spread of the discarded draws.
        var count = Problem.Options.Draws ?? 10_000;
        var curvature = Differences.Hessian(Penalised(LogPriorOnFreeScale), centre.Point, 2e-3, centre.Gradient);
        var first = Cholesky.Of(Minimiser.Definite(curvature), _free)!;
        var (discarded, _) = Walk(centre.Point, first, count / 10);
        var spread = Cholesky.Of(Spread(discarded, first.Inverse(centre.Point.Length)), _free);
        var second = spread is null ? null : Cholesky.Of(spread.Inverse(centre.Point.Length), _free);
        var (draws, acceptance) = Walk(discarded[^1], second ?? first, count);
        return Summarise(mode, draws, acceptance);
    }

    /// <summary>The mean of the draws' covariance and another, or the draws' alone.</summary>
    private static double[,] Spread(double[][] draws, double[,]? other = null)
    {
        var size = draws[0].Length;
        var columns = Enumerable.Range(0, size).Select(i => Array.ConvertAll(draws, draw => draw[i])).ToArray();
        var spread = new double[size, size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
            {
                var own = ArrayStatistics.PopulationCovariance(columns[i], columns[j]);
                spread[i, j] = other is null ? own : (own + other[i, j]) / 2;
            }
        }

        return spread;
    }

    private double LogPriorOnFreeScale(ReadOnlySpan<double> point) =>
        _priors.LogDensity(point) + _priors.LogJacobian(point);

    private Objective Penalised(PlainObjective logPrior)
    {
        var (likelihood, prior) = (Problem.Negate(_laplace.LogLikelihood), Differences.WithGradient(logPrior, 1e-5));
        return (point, gradient) =>
        {
            var slope = new double[point.Length];
            var value = likelihood(point, gradient) - prior(point, slope);
            for (var i = 0; i < slope.Length; i++)
            {
                gradient[i] -= slope[i];
            }

            return value;
        };
    }

    private double LogPosterior(double[] point) =>
        Array.TrueForAll(_free, i => point[i] >= Problem.Lower[i] && point[i] <= Problem.Upper[i])
            ? _laplace.LogLikelihood(Problem.Values(point), []) + LogPriorOnFreeScale(point)
            : double.NaN;

    private (double[][] Draws, double Acceptance) Walk(double[] point, Cholesky precision, int count)
    {
        // Roberts, Gelman and Gilks's best scale for a Gaussian target.
        var scale = 2.38 / Math.Sqrt(_free.Length);
        var (draws, height, accepted) = (new double[count][], LogPosterior(point), 0.0);
        for (var k = 0; k < count; k++)
        {
            var step = new double[point.Length];
            Array.ForEach(_free, i => step[i] = scale * _random.Normal());
            double[] proposal = [.. point.Zip(precision.SolveUpper(step), (from, by) => from + by)];
            var proposed = LogPosterior(proposal);
            if (Math.Log(_random.Uniform()) < proposed - height)
            {
                (point, height) = (proposal, proposed);
                accepted++;
            }

            draws[k] = point;
        }

        return (draws, accepted / count);
    }

    private Fit Summarise(Minimum mode, double[][] draws, double acceptance)
    {
        var posterior = new Posterior(
            Array.ConvertAll(_free, i => (
                Problem.Parameters[i].Name,
                Problem.Given(i, mode.Point[i]),
                Array.ConvertAll(draws, draw => Problem.Given(i, draw[i])))),
            acceptance);
        var summaries = posterior.Parameters.ToDictionary(summary => summary.Name);
        double[] means = [.. Problem.Parameters.Select((parameter, i) =>
            summaries.TryGetValue(parameter.Name, out var summary) ? Problem.ToFree(i, summary.Mean) : mode.Point[i])];

        var value = -_laplace.LogLikelihood(Problem.Values(means), []);
        var worst = posterior.Parameters.MinBy(summary => summary.EffectiveSampleSize)!;
        var failure = worst.EffectiveSampleSize < FewestEffectiveDraws
            ? $"the draws of {worst.Name} are worth fewer than {FewestEffectiveDraws} independent ones; take more"
            : null;
        var fit = Describe(new Minimum(means, double.IsNaN(value) ? double.PositiveInfinity : value, [], 0, failure));
        return fit with
        {
            Posterior = posterior,
            Covariance = Spread(draws),
            Estimates = [.. fit.Estimates.Select(estimate => summaries.TryGetValue(estimate.Name, out var law)
                ? estimate with { StandardError = law.StandardDeviation, Lower = law.Lower, Upper = law.Upper }
                : estimate)],
        };
    }
}
