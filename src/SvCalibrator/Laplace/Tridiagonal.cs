using System.Runtime.CompilerServices;
using SvCalibrator.Estimation;
using SvFilter.Numerics;

namespace SvCalibrator.Laplace;

/// <summary>A symmetric tridiagonal matrix and its factors L·D·Lᵀ. Every operation is linear in its size.</summary>
internal sealed class Tridiagonal(int count, Scratch scratch)
{
    private const int Block = 16;

    private readonly double[] _inversePivots = scratch.Rent(count);
    private readonly double[] _multipliers = scratch.Rent(count);
    private readonly double[] _blockDeterminants = scratch.Rent(count / Block + 1);

    public double[] Diagonal { get; } = scratch.Rent(count);

    /// <summary>Element (t, t + 1). The last is 0.</summary>
    public double[] Beside { get; } = scratch.Rent(count);

    /// <summary>Factors the matrix and solves one system, or gives false if it is not positive definite.</summary>
    /// <remarks>
    /// A pivot is the ratio of two leading minors, which follow a recurrence without division. Only once a block, to
    /// keep the minors in range, does the next step wait for a division; that makes the loop three times as fast.
    /// </remarks>
    [MethodImpl(Compilation.Hot)]
    public bool FactorAndSolve(double[] right, double[] solution)
    {
        var diagonal = Diagonal.AsSpan(0, count);
        var (beside, pivots, multipliers) = (Beside, _inversePivots, _multipliers);
        var (inverse, coupling, multiplier, carried) = (0.0, 0.0, 0.0, 0.0);
        for (var start = 0; start < diagonal.Length; start += Block)
        {
            var (minor, before) = (1.0, inverse);
            var end = Math.Min(start + Block, diagonal.Length);
            for (var t = start; t < end; t++)
            {
                var next = double.MultiplyAddEstimate(diagonal[t], minor, coupling * before);
                (before, minor) = (minor, next);
                pivots[t] = inverse = before / minor;
                if (!(inverse > 0))
                {
                    return false;
                }

                carried = double.MultiplyAddEstimate(multiplier, carried, right[t]);
                solution[t] = carried * inverse;
                var off = beside[t];
                multipliers[t] = multiplier = -off * inverse;
                coupling = -off * off;
            }

            _blockDeterminants[start / Block] = minor;
        }

        SolveUpper(solution);
        return true;
    }

    /// <summary>Solves another system with the factors, in place.</summary>
    [MethodImpl(Compilation.Hot)]
    public void Solve(double[] x)
    {
        var multipliers = _multipliers.AsSpan(0, count);
        var pivots = _inversePivots;
        var (multiplier, carried) = (0.0, 0.0);
        for (var t = 0; t < multipliers.Length; t++)
        {
            carried = double.MultiplyAddEstimate(multiplier, carried, x[t]);
            x[t] = carried * pivots[t];
            multiplier = multipliers[t];
        }

        SolveUpper(x);
    }

    /// <summary>Turns standard normal draws, in place, into a draw whose covariance is the inverse.</summary>
    [MethodImpl(Compilation.Hot)]
    public void Colour(double[] x)
    {
        for (var t = 0; t < count; t += Lanes.Count)
        {
            (Lanes.Load(x, t) * Lanes.Sqrt(Lanes.Load(_inversePivots, t))).Store(x, t);
        }

        SolveUpper(x);
    }

    [MethodImpl(Compilation.Hot)]
    public double LogDeterminant()
    {
        var sum = 0.0;
        for (var block = 0; block * Block < count; block++)
        {
            sum += Math.Log(_blockDeterminants[block]);
        }

        return sum;
    }

    /// <summary>The inverse's diagonal and the elements beside it, by Takahashi's recurrence.</summary>
    [MethodImpl(Compilation.Hot)]
    public void InvertBand(double[] diagonal, double[] beside)
    {
        var (multipliers, pivots) = (_multipliers, _inversePivots);
        var later = 0.0;
        for (var t = count - 1; t >= 0; t--)
        {
            var multiplier = multipliers[t];
            beside[t] = multiplier * later;
            diagonal[t] = later = double.MultiplyAddEstimate(multiplier * multiplier, later, pivots[t]);
        }
    }

    /// <summary>Two rows at a time, so that each waits for one multiplication instead of two.</summary>
    [MethodImpl(Compilation.Hot)]
    private void SolveUpper(double[] x)
    {
        var multipliers = _multipliers;
        var later = 0.0;
        var t = count - 1;
        for (; t >= 1; t -= 2)
        {
            var (near, far, own) = (multipliers[t], multipliers[t - 1], x[t]);
            x[t] = double.MultiplyAddEstimate(near, later, own);
            x[t - 1] = later = double.MultiplyAddEstimate(near * far, later, x[t - 1] + far * own);
        }

        if (t == 0)
        {
            x[0] += multipliers[0] * later;
        }
    }
}
