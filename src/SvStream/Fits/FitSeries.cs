using SvCalibrator;
using SvFilter;

namespace SvStream.Fits;

/// <summary>Where a return lies in its symbol's history.</summary>
/// <param name="Seq">The <c>seq</c> of its estimate in a replay.</param>
/// <param name="Time">The bar's end.</param>
internal readonly record struct Place(long Seq, DateTime? Time);

/// <summary>One symbol's returns as a fit sees them: each scaled to one bar, with breaks and splits left out.</summary>
internal sealed record FitSeries(string Symbol, Observation[] Observations)
{
    /// <summary>One for each observation.</summary>
    public required Place[] Places { get; init; }

    /// <summary>By the name of their column, each with one value for each observation.</summary>
    public required OrderedDictionary<string, double[]> Regressors { get; init; }

    /// <summary>The returns across breaks and splits, or of a stuck price.</summary>
    public int LeftOut { get; init; }

    public bool NeverMoves { get; init; }

    /// <summary>The mean that has been subtracted, if any.</summary>
    public double? Mean { get; private init; }

    /// <summary>The regression whose residuals have replaced the returns, if any.</summary>
    public Prewhitening? Prewhitening { get; private init; }

    public FitSeries Demean()
    {
        var mean = Observations.Average(each => each.Return);
        var centred = Array.ConvertAll(Observations, each => Replace(each, each.Return - mean));
        return this with { Mean = mean, Observations = centred };
    }

    public FitSeries Prewhiten()
    {
        var regression = Prewhitening.Of(Array.ConvertAll(Observations, each => each.Return));
        var residuals = Observations.Zip(regression.Residuals, Replace);
        return this with { Prewhitening = regression, Observations = [.. residuals] };
    }

    /// <summary>
    /// A zero that stands for a move below the price step stays one: a tiny return would claim too much.
    /// </summary>
    private static Observation Replace(Observation observation, double value) =>
        observation is { Return: 0, Resolution: > 0 } ? observation : observation with { Return = value };
}
