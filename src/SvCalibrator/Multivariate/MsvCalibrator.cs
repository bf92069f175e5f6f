using MathNet.Numerics;
using SvFilter.Multivariate;

namespace SvCalibrator.Multivariate;

/// <summary>Fits the multivariate models by joint-Laplace maximum likelihood.</summary>
/// <remarks>
/// A fit runs on the calling thread, depends only on its arguments, and is bounded by iterations. One that fails gives
/// its best point and the reason. Returns come as one array for each bar, with NaN for a missing value.
/// </remarks>
public sealed record MsvCalibrator
{
    /// <summary>The bound on each search. A fit from cold also searches the models nested in its own.</summary>
    public int MaxIterations { get; init; } = 600;

    /// <summary>Whether to work out standard errors, which cost one likelihood for each parameter.</summary>
    public bool StandardErrors { get; init; } = true;

    /// <summary>Why these returns cannot be fitted, naming the series at fault; null if they can.</summary>
    public static string? FindFault(MsvKind kind, IReadOnlyList<double[]> returns, IReadOnlyList<string> names)
    {
        ArgumentNullException.ThrowIfNull(returns);
        ArgumentNullException.ThrowIfNull(names);
        return SampleFaults.Find(kind, returns, names);
    }

    /// <summary>Fits from cold. The likelihood is never lower than that of a model nested in this one.</summary>
    /// <exception cref="ArgumentException"><see cref="FindFault"/> finds a fault.</exception>
    public MsvFit Fit(MsvKind kind, IReadOnlyList<double[]> returns)
    {
        Check(kind, returns);
        return Finish(Search(kind, returns, []));
    }

    /// <summary>
    /// Fits from an earlier estimate, which is faster. The likelihood is never lower than the start's.
    /// </summary>
    /// <exception cref="ArgumentException"><see cref="FindFault"/> finds a fault.</exception>
    public MsvFit Refit(MsvModel start, IReadOnlyList<double[]> returns)
    {
        ArgumentNullException.ThrowIfNull(start);
        Check(start.Kind, returns);
        ArgumentOutOfRangeException.ThrowIfNotEqual(returns[0].Length, start.Series);
        var floor = new JointLikelihood(returns, start.States.Mean.Length).Evaluate(start)?.LogLikelihood;
        return Finish(AtLeast(floor, Climb(StartingPoints.Loosen(start, returns), returns), start, returns));
    }

    private static void Check(MsvKind kind, IReadOnlyList<double[]> returns)
    {
        ArgumentNullException.ThrowIfNull(returns);
        string[] names = [.. Enumerable.Range(1, returns.Count > 0 ? returns[0].Length : 2).Select(i => $"series {i}")];
        if (FindFault(kind, returns, names) is { } fault)
        {
            throw new ArgumentException(fault);
        }
    }

    /// <summary>Yu's scale for the factor, which is that of the first series.</summary>
    private static MsvParameters Normalize(MsvParameters p) => p.Loadings is [var first and not 0, ..] loadings
        ? p with { Mu = [p.Mu[0] + 2 * Math.Log(Math.Abs(first))], Loadings = [.. loadings.Select(d => d / first)] }
        : p;

    /// <summary>Whether the correlations are so weak that a search could end below the model without them.</summary>
    private static bool IsNearlyIndependent(MsvFit fit)
    {
        Square.Of(fit.Model.Parameters.Correlation!).Inverse(out var logDeterminant);
        return !fit.Converged || -logDeterminant * fit.Bars / 2 < 50;
    }

    private Summit Search(MsvKind kind, IReadOnlyList<double[]> returns, Dictionary<MsvKind, MsvFit> known)
    {
        MsvFit Nested(MsvKind inner) =>
            known.TryGetValue(inner, out var fit) ? fit : known[inner] = Search(inner, returns, known).Fit;

        Summit? summit = null;
        if (kind is MsvKind.Independent or MsvKind.Factor or MsvKind.ConstantCorrelation)
        {
            summit = Climb(StartingPoints.FromMoments(kind, returns), returns);
            if (kind != MsvKind.ConstantCorrelation || !IsNearlyIndependent(summit.Fit))
            {
                return summit;
            }
        }

        var nested = kind switch
        {
            MsvKind.ConstantCorrelation => Nested(MsvKind.Independent),
            MsvKind.Full => new[] { Nested(MsvKind.CorrelatedVolatility), Nested(MsvKind.GrangerCausality) }
                .MaxBy(fit => fit.LogLikelihood)!,
            _ => Nested(MsvKind.ConstantCorrelation),
        };
        var embedded = StartingPoints.Embed(nested.Model, kind);
        summit ??= Climb(StartingPoints.Loosen(embedded, returns), returns);
        summit = AtLeast(nested.LogLikelihood, summit, embedded, returns);
        if (!kind.HasSpillover())
        {
            return summit;
        }

        var without = Nested(kind == MsvKind.Full ? MsvKind.CorrelatedVolatility : MsvKind.ConstantCorrelation);
        var statistic = Math.Max(0, 2 * (summit.Fit.LogLikelihood - without.LogLikelihood));
        var degrees = summit.Fit.FreeParameters - without.FreeParameters;
        var test = double.IsFinite(statistic)
            ? new GrangerTest(statistic, degrees, SpecialFunctions.GammaUpperRegularized(degrees / 2.0, statistic / 2))
            : null;
        return summit with { Fit = summit.Fit with { Granger = test } };
    }

    /// <summary>Climbs again from a model whose likelihood is known, if the first search ended below that.</summary>
    private Summit AtLeast(double? floor, Summit summit, MsvModel known, IReadOnlyList<double[]> returns) =>
        summit.Fit.LogLikelihood < floor - 1e-4
            ? new[] { summit, Climb(known, returns) }.MaxBy(each => each.Fit.LogLikelihood)!
            : summit;

    private Summit Climb(MsvModel start, IReadOnlyList<double[]> returns)
    {
        var ascent = new Ascent(returns, start);
        return new(ascent, ascent.Climb(Math.Max(0, MaxIterations)));
    }

    private MsvFit Finish(Summit summit) => summit.Fit with
    {
        Model = new(summit.Fit.Model.Kind, Normalize(summit.Fit.Model.Parameters)),
        StandardErrors = StandardErrors ? summit.Ascent.StandardErrors(Normalize) : null,
    };

    private sealed record Summit(Ascent Ascent, MsvFit Fit);
}
