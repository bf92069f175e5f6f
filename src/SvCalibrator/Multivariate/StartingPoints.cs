using SvFilter.Multivariate;

namespace SvCalibrator.Multivariate;

/// <summary>Where a search starts: from the sample's moments, from a nested model, or from an earlier fit.</summary>
internal static class StartingPoints
{
    private const double Phi = 0.95;
    private const double Sigma = 0.2;

    /// <summary>A start for the models that nest no correlated one.</summary>
    public static MsvModel FromMoments(MsvKind kind, IReadOnlyList<double[]> returns)
    {
        double[] scales = [.. Enumerable.Range(0, returns[0].Length).Select(i => Scale(returns, i))];
        var correlation = Correlation(returns, scales);
        if (kind == MsvKind.Factor)
        {
            var leading = LeadingComponent(correlation);
            return new(kind, States([1]) with
            {
                Loadings = [.. leading.Zip(scales, (share, scale) => share * scale)],
                Noise = [.. leading.Zip(scales, (share, scale) => Math.Sqrt(1 - share * share) * scale)],
            });
        }

        return new(kind, States(scales) with { Correlation = kind.HasCorrelation() ? correlation.ToRows() : null });
    }

    /// <summary>The model of a wider kind that equals this one, or as nearly as its limits allow.</summary>
    public static MsvModel Embed(MsvModel nested, MsvKind kind)
    {
        var p = nested.Parameters;
        if (kind == MsvKind.DynamicCorrelation)
        {
            var q = 2 * Math.Atanh(p.Correlation![0][1]);
            return new(kind, new([.. p.Mu, q], [.. p.Phi, 0], [.. p.Sigma, StateCoordinates.LeastSigma]));
        }

        var identity = Square.Identity(nested.Series).ToRows();
        return new(kind, p with
        {
            Correlation = p.Correlation ?? identity,
            Spillover = p.Spillover ?? (kind.HasSpillover() ? new Square(nested.Series).ToRows() : null),
            VolatilityCorrelation = p.VolatilityCorrelation ?? (kind.HasVolatilityCorrelation() ? identity : null),
            Nu = kind == MsvKind.HeavyTailed ? ReturnCoordinates.LargestNu : null,
        });
    }

    /// <summary>
    /// A model nearby that is off every boundary, where the likelihood is flat and a search would stay.
    /// </summary>
    public static MsvModel Loosen(MsvModel model, IReadOnlyList<double[]> returns)
    {
        var p = model.Parameters;
        for (var i = 0; i < p.Mu.Length; i++)
        {
            var still = p.Sigma[i] < 0.005 || (p.Spillover is null && p.Phi[i] < 0.3);
            p.Sigma[i] = still ? 0.05 : p.Sigma[i];

            // In a full VAR, a state's own persistence cannot be changed alone without risking stationarity.
            p.Phi[i] = model.Kind == MsvKind.Full ? p.Phi[i] : still ? Phi : Math.Clamp(p.Phi[i], -0.9, 0.999);
        }

        // The floor under the noise comes from the sample: near a unit root, the model's own variance overflows.
        return new(model.Kind, p with
        {
            VolatilityCorrelation = p.VolatilityCorrelation is { } rows ? Shrink(Square.Of(rows), 0.01).ToRows() : null,
            Nu = p.Nu > 100 ? 20 : p.Nu,
            Noise = p.Noise?.Select((sd, i) => Math.Max(sd, 0.01 * Scale(returns, i))).ToArray(),
        });
    }

    private static double Scale(IReadOnlyList<double[]> returns, int series) =>
        Math.Sqrt(returns.Select(y => y[series]).Where(value => !double.IsNaN(value)).Average(value => value * value));

    private static MsvParameters States(double[] scales) => new(
        [.. scales.Select(scale => 2 * Math.Log(scale) - Sigma * Sigma / (2 * (1 - Phi * Phi)))],
        [.. scales.Select(_ => Phi)],
        [.. scales.Select(_ => Sigma)]);

    /// <summary>The sample correlation with outliers clipped, and zeros for missing values to keep it valid.</summary>
    private static Square Correlation(IReadOnlyList<double[]> returns, double[] scales)
    {
        var sums = new Square(scales.Length);
        var z = new double[scales.Length];
        foreach (var y in returns)
        {
            for (var i = 0; i < z.Length; i++)
            {
                z[i] = double.IsNaN(y[i]) ? 0 : Math.Clamp(y[i] / scales[i], -4, 4);
                for (var j = 0; j <= i; j++)
                {
                    sums[j, i] = sums[i, j] += z[i] * z[j];
                }
            }
        }

        return Shrink(Square.Of(z.Length, (i, j) => sums[i, j] / Math.Sqrt(sums[i, i] * sums[j, j])), 1e-6);
    }

    private static Square Shrink(Square correlation, double share) =>
        Square.Of(correlation.Size, (i, j) => i == j ? 1 : (1 - share) * correlation[i, j]);

    /// <summary>
    /// Each series' correlation with the first principal component, by power iteration, a little shrunk.
    /// </summary>
    private static double[] LeadingComponent(Square correlation)
    {
        double[] vector = [.. Enumerable.Range(1, correlation.Size).Select(i => 1 + 1.0 / i)];
        var eigenvalue = 1.0;
        for (var iteration = 0; iteration < 100; iteration++)
        {
            var next = new double[vector.Length];
            correlation.AddTimes(vector, next);
            eigenvalue = Math.Sqrt(next.Sum(value => value * value));
            vector = [.. next.Select(value => value / eigenvalue)];
        }

        return [.. vector.Select(value => Math.Clamp(0.9 * value * Math.Sqrt(eigenvalue), -0.95, 0.95))];
    }
}
