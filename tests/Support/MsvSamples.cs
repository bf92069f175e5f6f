using SvFilter.Multivariate;

namespace StreamSv.Testing;

/// <summary>A model of each multivariate kind, with the persistence of daily returns.</summary>
internal static class MsvSamples
{
    public static TheoryData<MsvKind> Kinds => [.. Enum.GetValues<MsvKind>()];

    /// <summary>A model of two or three series; the dynamic correlation always has two.</summary>
    public static MsvModel Model(MsvKind kind, int series = 2)
    {
        double[][] Cut(params double[][] rows) => [.. rows[..series].Select(row => row[..series])];
        double[] First(params double[] values) => values[..series];

        var basic = new MsvParameters(First(-1, 0.5, -9), First(0.95, 0.9, 0.97), First(0.25, 0.3, 0.15));
        var correlated = basic with { Correlation = Cut([1, 0.6, -0.3], [0.6, 1, 0.1], [-0.3, 0.1, 1]) };
        var shocks = Cut([1, 0.5, 0.3], [0.5, 1, 0.2], [0.3, 0.2, 1]);
        return new(kind, kind switch
        {
            MsvKind.Independent => basic,
            MsvKind.ConstantCorrelation => correlated,
            MsvKind.GrangerCausality => correlated with { Spillover = Cut([0, 0, 0], [0.08, 0, 0], [-0.02, 0.01, 0]) },
            MsvKind.CorrelatedVolatility => correlated with { VolatilityCorrelation = shocks },
            MsvKind.Full => correlated with
            {
                Spillover = Cut([0, -0.04, 0.01], [0.06, 0, 0], [-0.02, 0.01, 0]),
                VolatilityCorrelation = shocks,
            },
            MsvKind.DynamicCorrelation => new([-1, 0.5, 1], [0.95, 0.9, 0.97], [0.25, 0.3, 0.2]),
            MsvKind.HeavyTailed => correlated with { Nu = 7 },
            _ => new([-1], [0.95], [0.25]) { Loadings = First(1, -0.7, 0.02), Noise = First(0.3, 0.4, 0.01) },
        });
    }

    public static double[][] Returns(MsvModel model, int bars, int seed) =>
        [.. model.Simulate(seed).Take(bars).Select(bar => bar.Returns)];

    /// <summary>Makes about one value in seven missing, and now and then a whole bar.</summary>
    public static double[][] WithHoles(double[][] returns)
    {
        var random = new Random(5);
        return [.. returns.Select((y, t) =>
            y.Select(x => t % 41 == 9 || random.Next(7) == 0 ? double.NaN : x).ToArray())];
    }
}
