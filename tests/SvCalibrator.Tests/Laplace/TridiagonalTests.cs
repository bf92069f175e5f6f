using MathNet.Numerics.LinearAlgebra;
using SvCalibrator.Estimation;
using SvCalibrator.Laplace;

namespace SvCalibrator.Tests.Laplace;

public class TridiagonalTests
{
    [Theory]
    [InlineData(20)]
    [InlineData(33)]
    [InlineData(48)]
    public void Every_operation_agrees_with_dense_algebra(int count)
    {
        using var scratch = new Scratch();
        var (matrix, dense, random) =
            (new Tridiagonal(count, scratch), Matrix<double>.Build.Dense(count, count), new Random(1));
        var (right, solution, diagonal, beside) =
            (scratch.Rent(count), scratch.Rent(count), scratch.Rent(count), scratch.Rent(count));
        for (var t = 0; t < count; t++)
        {
            dense[t, t] = matrix.Diagonal[t] = 2 + random.NextDouble();
            right[t] = random.NextDouble();
            if (t > 0)
            {
                dense[t, t - 1] = dense[t - 1, t] = matrix.Beside[t - 1] = -random.NextDouble();
            }
        }

        var (inverse, expected) = (dense.Inverse(), dense.Solve(Vector<double>.Build.Dense(right[..count])));

        Assert.True(matrix.FactorAndSolve(right, solution));
        matrix.InvertBand(diagonal, beside);
        matrix.Solve(right);

        Assert.Equal(dense.Cholesky().DeterminantLn, matrix.LogDeterminant(), 1e-11);
        for (var t = 0; t < count; t++)
        {
            Assert.Equal(expected[t], solution[t], 1e-12);
            Assert.Equal(expected[t], right[t], 1e-12);
            Assert.Equal(inverse[t, t], diagonal[t], 1e-12);
            Assert.Equal(t + 1 < count ? inverse[t, t + 1] : 0, beside[t], 1e-12);
        }

        matrix.Diagonal[count / 2] = -1;
        Assert.False(matrix.FactorAndSolve(right, solution));
    }
}
