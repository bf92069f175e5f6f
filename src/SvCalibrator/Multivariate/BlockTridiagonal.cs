using SvFilter.Multivariate;

namespace SvCalibrator.Multivariate;

/// <summary>
/// The curvature H of the joint log density in the path of states. Every operation is linear in the bars.
/// </summary>
/// <remarks>
/// H is the precision of the autoregression plus each bar's −ℓ″. Its block below the diagonal is −K, with K = Q⁻¹·Φ.
/// Elimination leaves G[t] = (H[t,t] − K·G[t−1]·K′)⁻¹, from which solutions and the blocks of H⁻¹ follow.
/// </remarks>
internal sealed class BlockTridiagonal(int bars, int size)
{
    private readonly Square[] _inverses = [.. Enumerable.Range(0, bars).Select(_ => new Square(size))];
    private readonly Square _gain = new(size);
    private readonly Square _product = new(size);
    private readonly double[] _right = new double[size];

    /// <summary>Eliminates, with <paramref name="damping"/> added to the diagonal.</summary>
    /// <returns>log|H|, or NaN if H is not positive definite.</returns>
    public double Factorize(PathPrior prior, Square[] bends, double damping)
    {
        var logDeterminant = 0.0;
        for (var t = 0; t < bars && !double.IsNaN(logDeterminant); t++)
        {
            var block = _inverses[t];
            block.SetSum(bends[t], prior.DiagonalBlock(t));
            if (damping > 0)
            {
                block.AddToDiagonal(damping);
            }

            if (t > 0 && prior.LinkProducts is { } products)
            {
                block.SubtractCellwise(_inverses[t - 1], products);
            }
            else if (t > 0)
            {
                _gain.SetProduct(prior.Link, _inverses[t - 1]);
                _product.SetProduct(_gain, prior.LinkTransposed);
                block.Add(_product, -1);
            }

            logDeterminant += block.Invert();
        }

        return logDeterminant;
    }

    /// <summary>Writes H⁻¹·right. Both hold one bar after another.</summary>
    public void Solve(PathPrior prior, ReadOnlySpan<double> right, Span<double> solution)
    {
        solution.Clear();
        for (var t = 0; t < bars; t++)
        {
            right.Slice(t * size, size).CopyTo(_right);
            if (t > 0)
            {
                prior.Link.AddTimes(solution.Slice((t - 1) * size, size), _right);
            }

            _inverses[t].AddTimes(_right, solution.Slice(t * size, size));
        }

        for (var t = bars - 2; t >= 0; t--)
        {
            Array.Clear(_right);
            prior.LinkTransposed.AddTimes(solution.Slice((t + 1) * size, size), _right);
            _inverses[t].AddTimes(_right, solution.Slice(t * size, size));
        }
    }

    /// <summary>Writes the diagonal blocks of H⁻¹, and returns the sum of the blocks just below them.</summary>
    public Square Invert(PathPrior prior, Square[] diagonal)
    {
        var below = new Square(size);
        diagonal[^1].Set(_inverses[^1]);
        for (var t = bars - 2; t >= 0; t--)
        {
            _gain.SetProduct(prior.Link, _inverses[t]);
            _product.SetProduct(diagonal[t + 1], _gain);
            below.Add(_product);
            diagonal[t].SetTransposedProduct(_gain, _product);
            diagonal[t].Add(_inverses[t]);
        }

        return below;
    }
}
