using SvCalibrator.Optimisation;
using SvFilter.Multivariate;

namespace SvCalibrator.Multivariate;

/// <summary>The likelihood of one sample as a function of free coordinates about one model.</summary>
internal sealed class Ascent(IReadOnlyList<double[]> returns, MsvModel start)
{
    private readonly JointLikelihood _likelihood = new(returns, start.States.Mean.Length);

    public Coordinates Coordinates { get; private set; } = new(start, returns.Count);

    /// <summary>Climbs from the start, and leaves the coordinates centred on the result.</summary>
    public MsvFit Climb(int maxIterations)
    {
        var (count, model, left) = (Coordinates.Count, start, maxIterations);
        double[] upper = [.. Enumerable.Repeat(double.PositiveInfinity, count)];
        double[] lower = [.. upper.Select(bound => -bound)];
        var curvature = new double[count, count];
        for (var i = 0; i < count; i++)
        {
            curvature[i, i] = Coordinates.Reach * Coordinates.Reach;
        }

        // The coordinates' scales suit the model that they are centred on, so a long search centres them anew.
        while (true)
        {
            var round = Math.Min(left, left == maxIterations ? 60 : 200);
            var minimiser = new Minimiser(Evaluate, lower, upper) { MaxIterations = round, Tolerance = 1e-6 };
            var minimum = minimiser.Minimise(new double[count], curvature);
            model = Coordinates.Model(Coordinates.At(minimum.Point).Parameters) ?? model;
            Coordinates = new(model, returns.Count);
            left -= round;
            if (minimum.Converged || minimum.Iterations < round || left == 0)
            {
                var exhausted = !minimum.Converged && minimum.Iterations == round;
                var failure = exhausted ? $"no convergence in {maxIterations} iterations" : minimum.Failure;
                return new(model, returns.Count, -minimum.Value, count, failure);
            }
        }
    }

    /// <summary>Minus the log likelihood, and its gradient.</summary>
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        var (parameters, chain) = Coordinates.At(point);
        if (Coordinates.Model(parameters) is not { } model || _likelihood.Evaluate(model) is not { } evaluation)
        {
            return double.NaN;
        }

        var slope = chain(evaluation);
        for (var i = 0; i < slope.Length; i++)
        {
            gradient[i] = -slope[i];
        }

        return -evaluation.LogLikelihood;
    }

    /// <summary>The standard errors of the reported parameters at the centre, by the delta method.</summary>
    public MsvParameters? StandardErrors(Func<MsvParameters, MsvParameters> report)
    {
        const double step = 2e-3 / Coordinates.Reach;
        var count = Coordinates.Count;
        var (centre, gradient) = (new double[count], new double[count]);
        if (!double.IsFinite(Evaluate(centre, gradient))
            || Cholesky.Of(Differences.Hessian(Evaluate, centre, step, gradient)) is not { } information)
        {
            return null;
        }

        // With the information L·L′, the columns of L′⁻¹ are independent moves of one standard error.
        double[] Along(double[] move, double length) =>
            report(Coordinates.At([.. move.Select(x => x * length)]).Parameters).Flatten();
        var variances = new double[Along(centre, 0).Length];
        for (var i = 0; i < count; i++)
        {
            var move = new double[count];
            move[i] = 1;
            information.SolveUpper(move);
            var (above, below) = (Along(move, step), Along(move, -step));
            for (var n = 0; n < variances.Length; n++)
            {
                variances[n] += Math.Pow((above[n] - below[n]) / (2 * step), 2);
            }
        }

        var next = 0;
        return Coordinates.At(centre).Parameters.Map(_ => Math.Sqrt(variances[next++]));
    }
}
