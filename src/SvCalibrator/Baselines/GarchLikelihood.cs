using System.Numerics.Tensors;
using MathNet.Numerics;

namespace SvCalibrator.Baselines;

/// <summary>The log likelihood of returns with unit mean square, and its gradient by one backward pass.</summary>
internal sealed class GarchLikelihood(double[] returns)
{
    private readonly double[] _variances = new double[returns.Length];
    private readonly double[] _shocks = new double[returns.Length];
    private readonly double[] _work = new double[returns.Length];

    /// <summary>Fills <paramref name="slopes"/> in the order of <see cref="GarchCoordinates"/>.</summary>
    public double Evaluate(GarchParameters parameters, Span<double> slopes)
    {
        Recur(parameters);
        TensorPrimitives.Log(_variances, _work);
        var logLikelihood = returns.Length * GarchFilter.LogConstant(parameters.Nu) - Sum(_work) / 2;

        var nu = parameters.Nu;
        TensorPrimitives.Multiply(_shocks, _shocks, _work);
        TensorPrimitives.Divide(_work, _variances, _work);
        if (!double.IsFinite(nu))
        {
            Differentiate(parameters, slopes);
            return logLikelihood - Sum(_work) / 2;
        }

        TensorPrimitives.Multiply(_work, 1 / (nu - 2), _work);
        TensorPrimitives.Add(_work, 1, _work);
        TensorPrimitives.Log(_work, _work);
        var kernel = Sum(_work);
        var weightedSquares = Differentiate(parameters, slopes);
        var constantSlope = SpecialFunctions.DiGamma((nu + 1) / 2) - SpecialFunctions.DiGamma(nu / 2) - 1 / (nu - 2);
        var nuSlope = (returns.Length * constantSlope - kernel + weightedSquares / (nu - 2)) / 2;
        slopes[GarchCoordinates.InverseNu] = -nu * nu * nuSlope;
        return logLikelihood - (nu + 1) / 2 * kernel;
    }

    // A vector sum's rounding would depend on where the array lies in memory.
    private static double Sum(double[] values)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            sum += value;
        }

        return sum;
    }

    private void Recur(GarchParameters parameters)
    {
        var filter = new GarchFilter(parameters, 1);
        for (var t = 0; t < returns.Length; t++)
        {
            _variances[t] = filter.Variance;
            _shocks[t] = returns[t] - filter.Mean;
            filter.Update(returns[t]);
        }
    }

    /// <summary>Fills all slopes but that of nu, for which it gives Σ w·e², where ∂ log density / ∂e = −w·e.</summary>
    private double Differentiate(GarchParameters parameters, Span<double> slopes)
    {
        slopes.Clear();
        var inverseNu = 1 / parameters.Nu;
        var weightedSquares = 0.0;

        // The slope of the log likelihood of all later returns in the next variance.
        var later = 0.0;
        for (var t = returns.Length - 1; t >= 0; t--)
        {
            var (variance, shock) = (_variances[t], _shocks[t]);
            var square = shock * shock;
            var fall = shock < 0 ? 1.0 : 0.0;
            var weight = (1 + inverseNu) / ((1 - 2 * inverseNu) * variance + inverseNu * square);
            var byShock = shock * (2 * later * (parameters.Alpha + fall * parameters.Gamma) - weight);
            weightedSquares += weight * square;
            slopes[GarchCoordinates.Omega] += later;
            slopes[GarchCoordinates.Alpha] += later * square;
            slopes[GarchCoordinates.Beta] += later * variance;
            slopes[GarchCoordinates.Gamma] += later * square * fall;
            slopes[GarchCoordinates.A] -= byShock;
            slopes[GarchCoordinates.B] -= t > 0 ? byShock * returns[t - 1] : 0;
            slopes[GarchCoordinates.D] -= byShock * variance;
            later = variance is > GarchFilter.Floor and < GarchFilter.Ceiling
                ? (weight * square - 1) / (2 * variance) + later * parameters.Beta - byShock * parameters.D
                : 0;
        }

        return weightedSquares;
    }
}
