using SvFilter.Parts;

namespace SvFilter.Forecasting;

/// <summary>
/// The risk in one tail of one bar's return: the shock times exp(h/2), for a Gaussian h. A series visits few spreads
/// of h, so each node is worked out when it is first needed; threads that race write the same value.
/// </summary>
internal sealed class ShockRisk(ShockLaw law, int side)
{
    private readonly TailTable _probability = law.Tail(side);
    private readonly TailTable _mean = law.TailMean(side);
    private readonly Risk[] _nodes = new Risk[Risk.SpreadNodes];

    /// <summary>The risk when h has this standard deviation.</summary>
    public Risk At(double spread)
    {
        var (index, share) = Risk.Locate(spread / Risk.SpreadStep, Risk.SpreadNodes);
        return Risk.Between(Node(index), Node(index + 1), share);
    }

    /// <summary>E[scale^power · table(loss / scale)], where scale = exp(h/2) has a mean square of 1.</summary>
    private static double Mix(TailTable table, double spread, double logLoss, int power)
    {
        var step = 0.6 / Math.Max(1, spread);
        var sum = 0.0;
        for (var u = -5.4; u < 6 + spread / 2; u += step)
        {
            var logScale = spread * u / 2 - spread * spread / 4;
            sum += Math.Exp(table.LogFrom(logLoss - logScale) + power * logScale - u * u / 2);
        }

        return sum * step / Math.Sqrt(2 * Math.PI);
    }

    private Risk Node(int index)
    {
        var risk = _nodes[index];
        if (!risk.IsKnown)
        {
            var spread = index * Risk.SpreadStep;
            var logLoss =
                Risk.Solve((_probability, spread), static (law, at) => Mix(law._probability, law.spread, at, 0));
            _nodes[index] = risk = new Risk(logLoss, Math.Log(Mix(_mean, spread, logLoss, 1) / Risk.Probability));
        }

        return risk;
    }
}
