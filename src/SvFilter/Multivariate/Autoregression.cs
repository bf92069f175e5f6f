namespace SvFilter.Multivariate;

/// <summary>The states' law, a stationary VAR(1): Shimada and Tsukuda (35)–(37).</summary>
/// <param name="Mean">μ.</param>
/// <param name="Transition">Φ.</param>
/// <param name="Shock">Q, the covariance of a step.</param>
/// <param name="Stationary">W = Φ·W·Φ′ + Q, the covariance of the first bar's states.</param>
internal sealed record Autoregression(double[] Mean, Square Transition, Square Shock, Square Stationary)
{
    /// <summary>The law that the parameters describe, or null if it is not stationary.</summary>
    public static Autoregression? Of(MsvParameters p)
    {
        var size = p.Mu.Length;
        var transition = Square.Of(size, (i, j) => i == j ? p.Phi[i] : p.Spillover?[i][j] ?? 0);
        var shock = Square.Of(
            size,
            (i, j) => p.Sigma[i] * p.Sigma[j] * (i == j ? 1 : p.VolatilityCorrelation?[i][j] ?? 0));
        return Lyapunov(transition, shock) is { } stationary ? new(p.Mu, transition, shock, stationary) : null;
    }

    /// <summary>Solves X = A·X·A′ + B, doubling the terms of Σ Aⁿ·B·A′ⁿ at each step. Null if it diverges.</summary>
    public static Square? Lyapunov(Square a, Square b)
    {
        var sum = 1 * b;
        for (var doubling = 0; doubling < 40; doubling++)
        {
            sum.Add(a * sum * a.Transposed);
            a *= a;
            if (a.Dot(a) < 1e-18)
            {
                return sum;
            }
        }

        return null;
    }

    /// <summary>Moves a belief on by one bar, in place: (A.10) and (A.11).</summary>
    public void Advance(Span<double> mean, Square covariance, Square scratch)
    {
        var deviation = scratch.Row(0);
        for (var i = 0; i < mean.Length; i++)
        {
            deviation[i] = mean[i] - Mean[i];
        }

        Mean.CopyTo(mean);
        Transition.AddTimes(deviation, mean);
        scratch.SetProduct(Transition, covariance);
        for (var i = 0; i < mean.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var cell = Shock[i, j];
                for (var k = 0; k < mean.Length; k++)
                {
                    cell += scratch[i, k] * Transition[j, k];
                }

                covariance[i, j] = covariance[j, i] = cell;
            }
        }
    }
}
