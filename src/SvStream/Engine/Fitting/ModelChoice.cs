using SvCalibrator;
using SvFilter;

namespace SvStream.Engine.Fitting;

/// <summary>
/// What <c>auto</c> means: t shocks, with leverage and range wherever they predict the returns better.
/// </summary>
internal static class ModelChoice
{
    /// <summary>The log score that leverage must earn. Fitted to noise, it would earn 0.5.</summary>
    private const double LeverageCost = 2.5;

    /// <summary>
    /// Without range, four parameters are fitted to the very returns that are scored, which flatters them by about 4,
    /// as in AIC. With range, the returns are a small part of what is fitted.
    /// </summary>
    private const double RangeCredit = 3;

    /// <summary>
    /// The log score by which other parts must beat those in force, so that the choice does not flap.
    /// </summary>
    private const double Loyalty = 1.5;

    /// <summary>Range is tried where at least this share of the bars have one.</summary>
    private const double LeastRanged = 0.25;

    private static readonly ModelParts[,] Choices =
    {
        { ModelParts.Parse("t"), ModelParts.Parse("t+range") },
        { ModelParts.Parse("t+leverage"), ModelParts.Parse("t+leverage+range") },
    };

    /// <summary>
    /// What a model for forecasts keeps to. A window without a large return says little against one in the next, so
    /// tails stay fat; and a few returns close to zero must not pass for wild swings in volatility.
    /// </summary>
    /// <remarks>A few hundred returns cannot rule out that volatility persists, so there it is taken to.</remarks>
    public static Dictionary<string, (double Lower, double Upper)> Bounds(int returns) => returns < 500
        ? new() { ["nu"] = (3.5, 12), ["sigma"] = (0.001, 0.9), ["phi"] = (0.94, 0.9999) }
        : new() { ["nu"] = (3.5, 20), ["sigma"] = (0.001, 0.9) };

    public static bool Includes(ModelParts parts) => parts == Of(parts.HasLeverage, parts.HasRange);

    /// <summary>Fits the parts in force and their rivals, and gives the fits with the best first.</summary>
    /// <param name="observations">The window.</param>
    /// <param name="options">How to fit. A model to start from is taken to be the one in force.</param>
    public static List<Fit> Rank(ReadOnlySpan<Observation> observations, FitOptions options)
    {
        var inForce = options.Start?.Parts is { } parts && Includes(parts) ? parts : null;
        var ranged = 0;
        foreach (var observation in observations)
        {
            ranged += observation.Range > 0 ? 1 : 0;
        }

        // One part is toggled at a time, and kept if it pays.
        var hasRanges = ranged >= LeastRanged * observations.Length;
        var tried = new List<(Fit Fit, double Merit)>();
        var best = Of(inForce?.HasLeverage ?? false, hasRanges && (inForce?.HasRange ?? false));
        for (var turn = 0; turn < (hasRanges ? 3 : 2); turn++)
        {
            var rival = Of(best.HasLeverage ^ (turn == 1), best.HasRange ^ (turn == 2));
            if (Calibrator.Objection(rival, options.Method) is not null)
            {
                continue;
            }

            var fit = Calibrator.Fit(
                observations, rival, tried.Count > 0 ? options with { Start = tried[0].Fit.Model } : options);
            var merit = SwapGuard.Objection(fit) is null ? Score(fit.Model, observations) : double.NegativeInfinity;
            merit += (rival.HasRange ? RangeCredit : 0) - (rival.HasLeverage ? LeverageCost : 0);
            tried.Add((fit, merit + (rival == inForce ? Loyalty : 0)));
            tried = [.. tried.OrderByDescending(entry => entry.Merit)];
            best = tried[0].Fit.Model.Parts;
        }

        return tried.ConvertAll(entry => entry.Fit);
    }

    private static ModelParts Of(bool leverage, bool range) => Choices[leverage ? 1 : 0, range ? 1 : 0];

    /// <summary>
    /// Likelihoods with and without range are of different data, so the returns' own scores are compared.
    /// </summary>
    private static double Score(Model model, ReadOnlySpan<Observation> observations)
    {
        var (filter, score) = (VolatilityFilter.Create(model), 0.0);
        foreach (var observation in observations)
        {
            score += filter.Advance(observation);
        }

        return score;
    }
}
