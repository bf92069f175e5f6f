using SvCalibrator.Optimisation;
using SvFilter;

namespace SvCalibrator.Estimation;

/// <summary>
/// Maximum likelihood. A method supplies its objective, and overrides whatever else it does differently.
/// </summary>
internal abstract class Estimator(Problem problem)
{
    private const int Phi = 1;
    private const int Sigma = 2;
    private const double FaintSigma = 0.02;

    /// <summary>The gain in log likelihood for which a negative phi is believed: about the 0.5% level.</summary>
    private const double Convincing = 4;

    protected Problem Problem => problem;

    /// <summary>Minus the log likelihood of the scaled data, on the free scale.</summary>
    protected abstract Objective Objective { get; }

    /// <summary>What turns the log likelihood of the scaled data into the one reported.</summary>
    protected virtual double LogJacobian => problem.Series.LogJacobian;

    /// <summary>The gain in log likelihood that is not worth another step.</summary>
    protected virtual double Tolerance => 1e-7;

    public static Estimator For(Problem problem) => problem.Options.Method switch
    {
        FitMethod.Laplace => new LaplaceEstimator(problem),
        FitMethod.Sml => new ImportanceEstimator(problem),
        FitMethod.Qml or FitMethod.Qml1 or FitMethod.Qml2 => new QuasiEstimator(problem),
        FitMethod.Mcmc => new ChainEstimator(problem),
        FitMethod.Grid => new FilterEstimator(problem, FilterKind.Grid),
        FitMethod.Sequential when problem.Options.Filter is FilterKind.Laplace or FilterKind.LaplaceMode =>
            new FilterEstimator(problem, problem.Options.Filter),
        FitMethod.Sequential => throw new ArgumentException(
            "The method 'sequential' takes the filter 'laplace' or 'laplace-mode'. Otherwise use 'qml' or 'grid'."),
        _ => throw new ArgumentException($"There is no method {problem.Options.Method}."),
    };

    public virtual Fit Fit()
    {
        var minimum = Search();
        var fit = Describe(minimum);
        return problem.Options.StandardErrors ? Intervals.Add(fit, problem, Covariance(fit, minimum.Gradient)) : fit;
    }

    public virtual Fit AddErrors(Fit fit)
    {
        var gradient = new double[fit.Point.Length];
        Objective(fit.Point, gradient);
        return Intervals.Add(fit, problem, Covariance(fit, gradient));
    }

    /// <summary>Finds the estimates.</summary>
    public virtual Minimum Search()
    {
        var warm = problem.Options.Start;
        var (start, curvature) = warm is null ? Guess() : (problem.Start(warm), null);
        var minimum = Minimise(Objective, start, curvature);

        // Where sigma is near zero the likelihood is flat in everything, so a start there can never leave.
        var informed = warm is not null || curvature is not null;
        if (informed && (!minimum.Converged || problem.Values(minimum.Point)[Sigma] < FaintSigma))
        {
            minimum = Better(minimum, Minimise(Objective, problem.Start(null)));
        }

        if (IsFaint(minimum))
        {
            minimum = Better(minimum, Minimise(Objective, problem.Start(Slow(minimum))));
        }

        var held = problem.IsFixed(Phi) || problem.Options.Bounds.ContainsKey("phi");
        return minimum.Point[Phi] == 0 && !held ? TryAlternating(minimum) : minimum;
    }

    /// <summary>The second of two minima only if it is clearly lower, or as low and alone in converging.</summary>
    protected static Minimum Better(Minimum first, Minimum second) =>
        second.Value < first.Value + (second.Converged && !first.Converged ? 1e-3 : -1e-3) ? second : first;

    /// <summary>
    /// Whether a minimum has hardly any lasting change in variance. The likelihood then often has a second peak, of a
    /// small and slow change, which a search from the usual start passes by.
    /// </summary>
    protected bool IsFaint(Minimum minimum) =>
        problem.Parameters[Phi].FromFree(minimum.Point[Phi]) < 0.8
        || problem.Parameters[Sigma].FromFree(minimum.Point[Sigma]) < FaintSigma;

    /// <summary>A start near that second peak.</summary>
    protected Model Slow(Minimum minimum) => Model.Create("normal", problem.Given(0, minimum.Point[0]), 0.97, 0.06);

    /// <summary>
    /// Where to start without a model to start from, and the Hessian there if anything is known of it.
    /// </summary>
    protected virtual (double[] Point, double[,]? Curvature) Guess() => (problem.Start(null), null);

    protected Minimum Minimise(Objective objective, double[] start, double[,]? curvature = null) =>
        new Minimiser(objective, problem.Lower, problem.Upper)
        {
            MaxIterations = problem.Options.MaxIterations,
            Tolerance = Tolerance,

            // The skewed t's curvature jumps at its mode, and so a Laplace likelihood has tiny steps.
            Noise = problem.Parts.Shock.IsSymmetric ? 1000 * Tolerance : Math.Max(1000 * Tolerance, 0.02),
        }.Minimise(start, curvature);

    /// <summary>The Hessian of the objective at the estimates, given its gradient there.</summary>
    protected virtual double[,] Hessian(double[] point, double[] gradient) =>
        Differences.Hessian(Objective, point, 2e-3, gradient);

    /// <summary>
    /// Noise alone often fits a variance that alternates, so phi goes below zero only on strong evidence.
    /// </summary>
    private Minimum TryAlternating(Minimum atZero)
    {
        problem.Lower[Phi] = problem.Parameters[Phi].ToFree(-0.99);
        var negative = Minimise(Objective, atZero.Point);
        if (negative.Converged && negative.Value < atZero.Value - Convincing)
        {
            return negative;
        }

        problem.Lower[Phi] = 0;
        return atZero;
    }

    /// <summary>
    /// The estimates' covariance on the free scale, or null if the likelihood is not curved like a maximum.
    /// </summary>
    private double[,]? Covariance(Fit fit, double[] gradient) => double.IsFinite(fit.LogLikelihood)
        ? Cholesky.Of(Hessian(fit.Point, gradient), Intervals.Interior(fit))?.Inverse(gradient.Length)
        : null;

    protected Fit Describe(Minimum minimum)
    {
        var estimates = Intervals.Describe(problem, minimum.Point);
        return new Fit(new Model(problem.Parts, [.. estimates.Select(estimate => estimate.Value)]), problem.Options)
        {
            Count = problem.Series.Count,
            Reason = minimum.Failure,
            LogLikelihood = LogJacobian - minimum.Value,
            Estimates = estimates,
            Point = minimum.Point,
        };
    }
}
