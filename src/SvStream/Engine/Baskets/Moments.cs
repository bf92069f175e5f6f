using MathNet.Numerics.LinearAlgebra;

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

    /// <summary>Whether a square matrix is symmetric, but for rounding, and positive definite.</summary>
    public static bool IsCovariance(double[][] rows)
    {
        var scaled = Matrix<double>.Build.DenseOfRowArrays(Correlation(rows));
        return (scaled - scaled.Transpose()).ForAll(gap => Math.Abs(gap) < 1e-6)
            && scaled.ForAll(cell => Math.Abs(cell) <= 1)
            && (scaled + scaled.Transpose()).Evd(Symmetricity.Symmetric).EigenValues.All(value => value.Real > 0);
    }
}
