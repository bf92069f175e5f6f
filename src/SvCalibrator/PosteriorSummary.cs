namespace SvCalibrator;

/// <summary>One parameter's posterior law.</summary>
/// <param name="Name">The parameter.</param>
/// <param name="Mode">Its value where the likelihood times the priors' densities is greatest.</param>
/// <param name="Mean">The mean of the draws.</param>
/// <param name="StandardDeviation">Their standard deviation.</param>
/// <param name="Lower">Their 2.5% quantile.</param>
/// <param name="Median">Their median.</param>
/// <param name="Upper">Their 97.5% quantile.</param>
/// <param name="AutocorrelationTime">How many draws are worth one independent draw, by Sokal's window.</param>
/// <param name="EffectiveSampleSize">How many independent draws they are all worth.</param>
public sealed record PosteriorSummary(
    string Name,
    double Mode,
    double Mean,
    double StandardDeviation,
    double Lower,
    double Median,
    double Upper,
    double AutocorrelationTime,
    double EffectiveSampleSize);
