using SvCalibrator.Optimisation;
using SvFilter;
using SvFilter.Parts;

namespace SvCalibrator.Estimation;

/// <summary>
/// A log likelihood of the scaled data. It fills in its gradient in the parameters unless that is empty.
/// </summary>
internal delegate double LogLikelihood(double[] values, Span<double> gradient);

/// <summary>
/// What every estimator shares: the scaled data, and the parameters as a point on the free scale with its bounds.
/// </summary>
internal sealed class Problem : IDisposable
{
    public Problem(ReadOnlySpan<Observation> observations, ModelParts parts, FitOptions options)
    {
        if (options.MaxIterations < 0 || options.Draws is < 16 or > 10_000_000)
        {
            throw new ArgumentException("A fit takes 0 or more iterations, and between 16 and 10,000,000 draws.");
        }

        (Parts, Options) = (parts, options);
        Series = new Series(observations, parts, options.Regressors, Scratch);
        Lower = Array.ConvertAll(Parameters, parameter => parameter.FreeBounds.Lower);
        Upper = Array.ConvertAll(Parameters, parameter => parameter.FreeBounds.Upper);
        foreach (var (name, (lower, upper)) in options.Bounds)
        {
            if (parts.IndexOf(name) is >= 0 and var i)
            {
                Model.Check(Parameters[i], lower);
                Model.Check(Parameters[i], upper);
                (Lower[i], Upper[i]) = lower < upper
                    ? (ToFree(i, lower), ToFree(i, upper))
                    : throw new ArgumentException($"The lower bound of {name} must be below its upper bound.");
            }
        }

        foreach (var (name, value) in options.Fixed)
        {
            var i = Model.Find(parts, name);
            Model.Check(Parameters[i], value);
            Lower[i] = Upper[i] = ToFree(i, value);
        }
    }

    public ModelParts Parts { get; }

    public FitOptions Options { get; }

    public Scratch Scratch { get; } = new();

    public Series Series { get; }

    public Parameter[] Parameters => Parts.Parameters;

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>The problem that a fit solved.</summary>
    public static Problem Of(Fit fit, ReadOnlySpan<Observation> observations)
    {
        ArgumentNullException.ThrowIfNull(fit);
        return observations.Length == fit.Count
            ? new Problem(observations, fit.Model.Parts, fit.Options)
            : throw new ArgumentException($"The fit is of {fit.Count} returns, but {observations.Length} were given.");
    }

    public bool IsFixed(int i) => Lower[i] == Upper[i];

    /// <summary>A starting point, with what a model has of the parameters and defaults for the rest.</summary>
    public double[] Start(Model? model)
    {
        var point = new double[Parameters.Length];
        for (var i = 0; i < point.Length; i++)
        {
            var known = model?.Parts.IndexOf(Parameters[i].Name) ?? -1;
            var free = known >= 0 ? ToFree(i, model!.Values[known]) : double.NaN;
            point[i] =
                Math.Clamp(double.IsNaN(free) ? Parameters[i].ToFree(Parameters[i].Start) : free, Lower[i], Upper[i]);
        }

        return point;
    }

    /// <summary>The parameters' values for the scaled data.</summary>
    public double[] Values(ReadOnlySpan<double> point)
    {
        var values = new double[point.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Parameters[i].FromFree(point[i]);
        }

        return values;
    }

    /// <summary>A parameter's value for the data as given.</summary>
    public double Given(int i, double free) => IsFixed(i) && Options.Fixed.TryGetValue(Parameters[i].Name, out var held)
        ? held
        : Series.ToGiven(i, Parameters[i].FromFree(free));

    /// <summary>The model for the scaled data, or null if rounding has taken a value out of its range.</summary>
    public Model? ScaledModel(double[] values) =>
        Parameters.Zip(values).All(pair => pair.First.Allows(pair.Second)) ? new Model(Parts, values) : null;

    /// <summary>Minus a log likelihood, on the free scale.</summary>
    public Objective Negate(LogLikelihood likelihood) => (point, gradient) =>
    {
        var values = Values(point);
        var value = likelihood(values, gradient);
        for (var i = 0; i < gradient.Length; i++)
        {
            gradient[i] *= -Parameters[i].Slope(values[i]);
        }

        return -value;
    };

    /// <summary>The inverse of <see cref="Given"/>.</summary>
    public double ToFree(int i, double given) => Parameters[i].ToFree(Series.ToScaled(i, given));

    public void Dispose() => Scratch.Dispose();
}
