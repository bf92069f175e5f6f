using SvCalibrator.Estimation;
using SvCalibrator.Laplace;
using SvFilter;

namespace SvCalibrator;

/// <summary>
/// Estimates each bar's log variance from the whole series. See also <see cref="VolatilityFilter.Smooth"/>.
/// </summary>
public static class Smoother
{
    /// <summary>
    /// The most probable path under a fit, with variances that include the uncertainty of its parameters: Skaug and Yu
    /// (2009), equations 7 and 9.
    /// </summary>
    /// <param name="fit">The fit, by any method.</param>
    /// <param name="observations">The observations that it was made from.</param>
    /// <exception cref="ArgumentException">They are not, or no path is most probable at its estimates.</exception>
    public static Belief[] Smooth(Fit fit, ReadOnlySpan<Observation> observations)
    {
        const double Step = 1e-3;
        var covariance = Calibrator.WithStandardErrors(fit, observations).Covariance!;
        using var problem = Problem.Of(fit, observations);
        var laplace = new JointLaplace(problem) { Close = 1e-8 };

        double[] ModeAlong(int coordinate, double step)
        {
            var point = fit.Point.ToArray();
            point[coordinate] += step;
            return double.IsFinite(laplace.LogLikelihood(problem.Values(point), []))
                ? laplace.Mode[..fit.Count]
                : throw new ArgumentException("No path of the log variance is most probable at these estimates.");
        }

        var mode = ModeAlong(0, 0);
        var variances = laplace.Variances[..fit.Count];
        var uncertain = Intervals.Interior(fit);
        var slopes = Array.ConvertAll(
            uncertain, i => ModeAlong(i, Step).Zip(mode, (moved, still) => (moved - still) / Step).ToArray());
        for (var i = 0; i < uncertain.Length; i++)
        {
            for (var j = 0; j < uncertain.Length; j++)
            {
                for (var t = 0; t < fit.Count; t++)
                {
                    variances[t] += slopes[i][t] * covariance[uncertain[i], uncertain[j]] * slopes[j][t];
                }
            }
        }

        return [.. mode.Zip(variances, (h, variance) => new Belief(problem.Series.ToGiven(0, h), variance))];
    }
}
