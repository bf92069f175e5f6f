using MathNet.Numerics.Statistics;

namespace SvCalibrator;

/// <summary>The draws of a Markov chain, and what they say of each parameter that was not held fixed.</summary>
public sealed class Posterior
{
    private readonly Dictionary<string, double[]> _draws;

    internal Posterior(IReadOnlyList<(string Name, double Mode, double[] Draws)> chains, double acceptanceRate)
    {
        _draws = chains.ToDictionary(chain => chain.Name, chain => chain.Draws);
        Parameters = [.. chains.Select(chain => Summarise(chain.Name, chain.Mode, chain.Draws))];
        AcceptanceRate = acceptanceRate;
    }

    /// <summary>The share of proposals that were accepted. Between 0.15 and 0.5 is healthy.</summary>
    public double AcceptanceRate { get; }

    /// <summary>A summary for each parameter.</summary>
    public IReadOnlyList<PosteriorSummary> Parameters { get; }

    /// <summary>One parameter's draws, in order.</summary>
    /// <exception cref="KeyNotFoundException">It was not sampled.</exception>
    public IReadOnlyList<double> Draws(string name) => _draws[name].AsReadOnly();

    /// <summary>1 + 2·Σ of the autocorrelations, up to the first lag that is five times the sum so far.</summary>
    internal static double AutocorrelationTime(double[] draws)
    {
        var correlations = new Autocorrelations(draws);
        var time = 1.0;
        for (var lag = 1; lag < 5 * time && lag < draws.Length / 2; lag++)
        {
            time += 2 * correlations.At(lag);
        }

        return double.IsNaN(time) ? draws.Length : Math.Clamp(time, 1, draws.Length);
    }

    private static PosteriorSummary Summarise(string name, double mode, double[] draws)
    {
        double[] sorted = [.. draws.Order()];
        double Quantile(double probability) => SortedArrayStatistics.Quantile(sorted, probability);

        var (mean, deviation) = ArrayStatistics.MeanStandardDeviation(draws);
        var time = AutocorrelationTime(draws);
        return new(
            name, mode, mean, deviation, Quantile(0.025), Quantile(0.5), Quantile(0.975), time, draws.Length / time);
    }
}
