namespace SvStream.Engine.Baskets;

/// <summary>The two halves of a covariance matrix.</summary>
internal static class Moments
{
    public static double[] Volatility(double[][] covariance) => [.. covariance.Select((row, i) => Math.Sqrt(row[i]))];

    public static double[][] Correlation(double[][] covariance)
    {
        var sd = Volatility(covariance);
        double Cell(int i, int j) => i == j && sd[i] > 0 ? 1 : covariance[i][j] / (sd[i] * sd[j]);
        return [.. sd.Select((_, i) => sd.Select((_, j) => Cell(i, j)).ToArray())];
    }
}
