namespace SvCalibrator.Optimisation;

/// <summary>
/// The factor of a small symmetric matrix, or of some of its rows and columns. MathNet's throws on a matrix that is not
/// positive definite, which here is an ordinary event, and its sums may be split between threads.
/// </summary>
internal sealed class Cholesky
{
    private readonly double[,] _lower;
    private readonly int[] _kept;

    private Cholesky(double[,] lower, int[] kept) => (_lower, _kept) = (lower, kept);

    /// <summary>
    /// The factor of the kept rows and columns (by default all), or null if they are not positive definite.
    /// </summary>
    public static Cholesky? Of(double[,] matrix, int[]? kept = null)
    {
        kept ??= [.. Enumerable.Range(0, matrix.GetLength(0))];
        var lower = new double[kept.Length, kept.Length];
        for (var i = 0; i < kept.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var sum = matrix[kept[i], kept[j]];
                for (var k = 0; k < j; k++)
                {
                    sum -= lower[i, k] * lower[j, k];
                }

                if (i == j && !(sum > 0 && double.IsFinite(sum)))
                {
                    return null;
                }

                lower[i, j] = i == j ? Math.Sqrt(sum) : sum / lower[j, j];
            }
        }

        return new Cholesky(lower, kept);
    }

    /// <summary>Solves the system in the kept coordinates. The others come out as 0.</summary>
    public double[] Solve(ReadOnlySpan<double> right)
    {
        var x = new double[right.Length];
        for (var i = 0; i < _kept.Length; i++)
        {
            var sum = right[_kept[i]];
            for (var k = 0; k < i; k++)
            {
                sum -= _lower[i, k] * x[_kept[k]];
            }

            x[_kept[i]] = sum / _lower[i, i];
        }

        return SolveUpper(x);
    }

    /// <summary>
    /// Solves with the transposed factor, in place. Standard normal draws get the inverse as covariance.
    /// </summary>
    public double[] SolveUpper(double[] x)
    {
        for (var i = _kept.Length - 1; i >= 0; i--)
        {
            var sum = x[_kept[i]];
            for (var k = i + 1; k < _kept.Length; k++)
            {
                sum -= _lower[k, i] * x[_kept[k]];
            }

            x[_kept[i]] = sum / _lower[i, i];
        }

        return x;
    }

    /// <summary>The inverse in a matrix of the original size, with 0 in the rows and columns left out.</summary>
    public double[,] Inverse(int size)
    {
        var inverse = new double[size, size];
        foreach (var i in _kept)
        {
            var unit = new double[size];
            unit[i] = 1;
            var column = Solve(unit);
            foreach (var j in _kept)
            {
                inverse[i, j] = column[j];
            }
        }

        return inverse;
    }
}
