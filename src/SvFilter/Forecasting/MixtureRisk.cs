using MathNet.Numerics.Distributions;

namespace SvFilter.Forecasting;

/// <summary>
/// The risk in a sum of many returns, whose total variance is lognormal and moves with the sum:
/// exp(s·U/2)·(r·(U − s/2) + √(1 − r²)·Z), for independent standard normal U and Z. It depends on no model, so one
/// table serves all; each node is worked out when first needed, and threads that race write the same value.
/// </summary>
internal static class MixtureRisk
{
    private const int CorrelationNodes = 21;
    private const double LargestCorrelation = 0.95;

    private static readonly Risk[] Nodes = new Risk[Risk.SpreadNodes * CorrelationNodes];

    /// <summary>The risk for the spread s and the correlation r.</summary>
    public static Risk At(double spread, double correlation)
    {
        var (row, down) = Risk.Locate(spread / Risk.SpreadStep, Risk.SpreadNodes);
        var position = (correlation / LargestCorrelation + 1) * (CorrelationNodes - 1) / 2;
        var (column, across) = Risk.Locate(position, CorrelationNodes);
        var left = Risk.Between(Node(row, column), Node(row + 1, column), down);
        return across == 0
            ? left
            : Risk.Between(left, Risk.Between(Node(row, column + 1), Node(row + 1, column + 1), down), across);
    }

    private static Risk Node(int row, int column)
    {
        var risk = Nodes[row * CorrelationNodes + column];
        if (!risk.IsKnown)
        {
            var law = (S: row * Risk.SpreadStep, R: LargestCorrelation * (2.0 * column / (CorrelationNodes - 1) - 1));
            var logLoss = Risk.Solve(law, static (law, at) => Tail(law.S, law.R, Math.Exp(at)).Probability);
            var mean = Tail(law.S, law.R, Math.Exp(logLoss)).Mean;
            Nodes[row * CorrelationNodes + column] = risk = new Risk(logLoss, Math.Log(mean / Risk.Probability));
        }

        return risk;
    }

    /// <summary>
    /// The probability of a loss beyond this many standard deviations, and its expectation over that tail.
    /// </summary>
    private static (double Probability, double Mean) Tail(double s, double r, double loss)
    {
        var step = 0.25 / Math.Max(1, s / 2);
        var deviation = Math.Exp(s * s / 4) * Math.Sqrt(1 + r * r * s * s / 4);
        var (probability, mean) = (0.0, 0.0);
        for (var u = -6.0; u < 6 + s / 2; u += step)
        {
            var scale = Math.Exp(s * u / 2) / deviation;
            var (centre, width) = (-scale * r * (u - s / 2), scale * Math.Sqrt(1 - r * r));
            var z = (centre - loss) / width;
            var (weight, beyond) = (step * Normal.PDF(0, 1, u), Normal.CDF(0, 1, z));
            probability += weight * beyond;
            mean += weight * (centre * beyond + width * Normal.PDF(0, 1, z));
        }

        return (probability, mean);
    }
}
