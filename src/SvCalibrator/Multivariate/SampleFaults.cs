using SvFilter.Multivariate;

namespace SvCalibrator.Multivariate;

/// <summary>Finds what would make a sample impossible to fit.</summary>
internal static class SampleFaults
{
    private const int LeastReturns = 20;

    /// <summary>The share of a series' variance that the others must leave unexplained.</summary>
    private const double LeastOwnVariance = 1e-8;

    public static string? Find(MsvKind kind, IReadOnlyList<double[]> returns, IReadOnlyList<string> names)
    {
        var count = names.Count;
        if (count < 2 || (kind == MsvKind.DynamicCorrelation && count != 2))
        {
            var needed = kind == MsvKind.DynamicCorrelation ? "exactly" : "at least";
            return $"this model needs {needed} two series, not {count}";
        }

        if (returns.Any(y => y.Length != count || y.Any(value => Math.Abs(value) > 1e100)))
        {
            return $"each bar needs {count} returns, finite or missing";
        }

        var series = Enumerable.Range(0, count).ToArray();
        var pairs = series.SelectMany(i => series.Take(i).Select(j => new[] { j, i }));
        return series.Select(i => Alone(returns, i, names[i], Math.Max(LeastReturns, 2 * count)))
            .Concat(series.Select(i => kind == MsvKind.Independent ? null : Apart(returns, i, names[i])))
            .Concat(pairs.Append(series).Select(group => Dependence(returns, group, names)))
            .FirstOrDefault(fault => fault is not null);
    }

    private static string? Alone(IReadOnlyList<double[]> returns, int i, string name, int least)
    {
        var values = returns.Select(y => y[i]).Where(value => !double.IsNaN(value)).ToList();
        return values.Count < least ? $"{name} has {values.Count} returns, and a fit needs at least {least}"
            : values.Max() - values.Min() < 1e-100 ? $"the returns of {name} never change"
            : null;
    }

    private static string? Apart(IReadOnlyList<double[]> returns, int i, string name) =>
        returns.Any(y => !double.IsNaN(y[i]) && y.Count(double.IsFinite) > 1)
            ? null
            : $"{name} has no bar in common with another series, so their times may need a longer bar to agree";

    /// <summary>Looks for a series that those before it explain, on the bars where the whole group is there.</summary>
    private static string? Dependence(IReadOnlyList<double[]> returns, int[] group, IReadOnlyList<string> names)
    {
        var (covariance, bars) = Covariance(returns, group);
        if (bars < Math.Max(LeastReturns, 2 * group.Length) || group.Where((_, i) => covariance[i, i] <= 0).Any())
        {
            return null;
        }

        // With a ridge r, an exact dependence with weights w puts w[i]²/r on the diagonal of the inverse.
        var correlation = Square.Of(
            group.Length,
            (i, j) => covariance[i, j] / (Math.Sqrt(covariance[i, i]) * Math.Sqrt(covariance[j, j])));
        correlation.AddToDiagonal(LeastOwnVariance * 1e-4);
        correlation.Invert();
        var largest = group.Select((_, i) => correlation[i, i]).Max();
        if (largest * LeastOwnVariance < 1)
        {
            return null;
        }

        var culprits = group.Where((_, i) => correlation[i, i] > 1e-4 * largest).Select(i => names[i]).ToList();
        var fault = culprits.Count == 2 ? "perfectly correlated" : "exact combinations of one another";
        return $"{string.Join(", ", culprits.SkipLast(1))} and {culprits[^1]} are {fault}: leave one of them out";
    }

    private static (Square Covariance, int Bars) Covariance(IReadOnlyList<double[]> returns, int[] group)
    {
        var (sums, mean, deviation) = (new Square(group.Length), new double[group.Length], new double[group.Length]);
        var bars = 0;
        foreach (var y in returns)
        {
            var total = 0.0;
            for (var i = 0; i < group.Length; i++)
            {
                total += deviation[i] = y[group[i]] - mean[i];
            }

            if (double.IsNaN(total))
            {
                continue;
            }

            // Welford's update.
            bars++;
            for (var i = 0; i < group.Length; i++)
            {
                mean[i] += deviation[i] / bars;
                for (var j = 0; j < group.Length; j++)
                {
                    sums[i, j] += deviation[i] * deviation[j] * (bars - 1) / bars;
                }
            }
        }

        return (sums, bars);
    }
}
