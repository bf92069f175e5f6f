using System.Runtime.CompilerServices;
using SvFilter.Numerics;

namespace SvCalibrator.Estimation;

/// <summary>
/// x[t] = Level + α[t] + noise, where α is an AR(1): Breidt and Carriquiry, equations 5 to 8. An x of NaN is missing.
/// </summary>
internal readonly record struct LinearModel(double Level, double Phi, double Sigma, double NoiseVariance)
{
    /// <summary>
    /// The Kalman filter's Gaussian log likelihood. Each span that is not empty receives a value a bar.
    /// </summary>
    [MethodImpl(Compilation.Hot)]
    public double Filter(double[] x, Span<double> terms, Span<(double Mean, double Variance)> filtered)
    {
        var (mean, variance, sum) = (0.0, Sigma * Sigma / (1 - Phi * Phi), 0.0);
        var (lastTotal, logTotal) = (0.0, 0.0);
        for (var t = 0; t < x.Length; t++)
        {
            var term = 0.0;
            if (!double.IsNaN(x[t]))
            {
                // The variance soon settles, and its logarithm with it.
                var (error, total) = (x[t] - Level - mean, variance + NoiseVariance);
                (lastTotal, logTotal) = (total, total == lastTotal ? logTotal : Math.Log(total));
                term = -(Special.LogTwoPi + logTotal + error * error / total) / 2;
                mean += variance / total * error;
                variance *= NoiseVariance / total;
            }

            sum += term;
            if (!terms.IsEmpty)
            {
                terms[t] = term;
            }

            if (!filtered.IsEmpty)
            {
                filtered[t] = (mean, variance);
            }

            (mean, variance) = (Phi * mean, Phi * Phi * variance + Sigma * Sigma);
        }

        return sum;
    }

    /// <summary>The mean of each α given the whole series.</summary>
    public double[] Smooth(double[] x)
    {
        var filtered = new (double Mean, double Variance)[x.Length];
        Filter(x, [], filtered);
        var smoothed = Array.ConvertAll(filtered, belief => belief.Mean);
        for (var t = x.Length - 2; t >= 0; t--)
        {
            var (mean, variance) = filtered[t];
            smoothed[t] += Phi * variance / (Phi * Phi * variance + Sigma * Sigma) * (smoothed[t + 1] - Phi * mean);
        }

        return smoothed;
    }
}
