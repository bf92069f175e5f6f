using SvCalibrator.Estimation;
using SvFilter;

namespace SvCalibrator;

/// <summary>
/// Fits models to returns. A fit is a function of its arguments alone, and runs on the calling thread; any number may
/// run at once. Numerical trouble never throws: see <see cref="SvCalibrator.Fit.Reason"/>.
/// </summary>
public static class Calibrator
{
    /// <summary>No fit takes fewer returns than this. A useful one takes some hundreds.</summary>
    public static int FewestReturns => 20;

    /// <summary>Fits a model to returns alone, by joint-Laplace maximum likelihood.</summary>
    /// <param name="returns">The returns, in any unit.</param>
    /// <param name="parts">The model's parts, such as <c>t+leverage</c>.</param>
    public static Fit Fit(ReadOnlySpan<double> returns, string parts) =>
        Fit(Array.ConvertAll(returns.ToArray(), value => new Observation(value)), ModelParts.Parse(parts));

    /// <summary>Fits a model.</summary>
    /// <exception cref="ArgumentException">
    /// The returns are too few, constant or not finite, the model reads something that no bar has, or the options do
    /// not suit the model. The message can be shown to a user.
    /// </exception>
    public static Fit Fit(ReadOnlySpan<Observation> observations, ModelParts parts, FitOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(parts);
        options ??= new FitOptions();
        if (Objection(parts, options.Method) is { } objection)
        {
            throw new ArgumentException(objection);
        }

        using var problem = new Problem(observations, parts, options);
        return Estimator.For(problem).Fit();
    }

    /// <summary>
    /// Adds standard errors and intervals to a fit that was made without them, from the same observations.
    /// </summary>
    public static Fit WithStandardErrors(Fit fit, ReadOnlySpan<Observation> observations)
    {
        using var problem = Problem.Of(fit, observations);
        return fit.Covariance is null ? Estimator.For(problem).AddErrors(fit) : fit;
    }

    /// <summary>Why a method cannot fit a model, and which can; or null if it can.</summary>
    public static string? Objection(ModelParts parts, FitMethod method)
    {
        ArgumentNullException.ThrowIfNull(parts);
        var (spelling, robust) = (parts.ToString(), method is FitMethod.Qml1 or FitMethod.Qml2);
        var fits = method == FitMethod.Qml ? "'normal' and 't'" : "'normal'";
        return (robust && spelling != "normal") || (method == FitMethod.Qml && spelling is not ("normal" or "t"))
            ? $"The method '{method.ToString().ToLowerInvariant()}' sees only the size of each return, so it fits " +
                $"{fits} but not '{parts}'. Use 'laplace', which fits every model."
            : null;
    }
}
