namespace SvCalibrator.Estimation;

/// <summary>Turns a point and its covariance on the free scale into estimates for the data as given.</summary>
internal static class Intervals
{
    private const int Sigma = 2;
    private const double Quantile = 1.959963984540054;

    /// <summary>The estimates, with a note on each that can have no standard error.</summary>
    public static ParameterEstimate[] Describe(Problem problem, double[] point)
    {
        // A likelihood flattens towards a bound, so the optimiser may rightly stop just short of one.
        bool Near(int i, double[] bounds) => !problem.IsFixed(i) && Math.Abs(point[i] - bounds[i]) < 1e-3;

        return [.. problem.Parameters.Select((parameter, i) =>
        {
            var name = parameter.Name;
            var note =
                problem.IsFixed(i) ? $"{name} is held fixed"
                : Near(i, problem.Lower) ? $"{name} is at its lower bound"
                : Near(i, problem.Upper) ? $"{name} is at its upper bound"
                : name is "phi" or "rho" && Near(Sigma, problem.Lower)
                    ? $"{name} is not identified, since sigma is at its lower bound"
                : null;
            return new ParameterEstimate(name, problem.Given(i, point[i]))
            {
                AtBound = Near(i, problem.Lower) || Near(i, problem.Upper),
                Note = note,
            };
        })];
    }

    /// <summary>The parameters that can have a standard error.</summary>
    public static int[] Interior(Fit fit) =>
        [.. Enumerable.Range(0, fit.Estimates.Count).Where(i => fit.Estimates[i].Note is null)];

    public static Fit Add(Fit fit, Problem problem, double[,]? covariance)
    {
        ParameterEstimate Complete(ParameterEstimate estimate, int i)
        {
            var (parameter, free) = (problem.Parameters[i], fit.Point[i]);
            var error = covariance is null ? double.NaN : Math.Sqrt(covariance[i, i]);
            var (lower, upper) = (problem.Given(i, free - Quantile * error), problem.Given(i, free + Quantile * error));
            const string Flat = "has no standard error: the likelihood is flat or not at a maximum";
            return estimate.Note is not null ? estimate
                : !double.IsFinite(error) ? estimate with { Note = $"{estimate.Name} {Flat}" }
                : estimate with
                {
                    StandardError = error * parameter.Slope(parameter.FromFree(free)) * problem.Series.Unit(i),
                    Lower = double.IsFinite(lower) ? lower : null,
                    Upper = double.IsFinite(upper) ? upper : null,
                };
        }

        return fit with
        {
            Estimates = [.. fit.Estimates.Select(Complete)],
            Covariance = covariance ?? new double[fit.Point.Length, fit.Point.Length],
        };
    }
}
