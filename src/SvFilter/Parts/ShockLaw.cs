namespace SvFilter.Parts;

/// <summary>What follows from a shock's log density by quadrature: its tails, quantiles and expectations.</summary>
internal sealed class ShockLaw
{
    private readonly Func<double, double> _logDensity;
    private readonly TailTable _lower;
    private readonly TailTable _upper;

    public ShockLaw(Func<double, double> logDensity, bool symmetric)
    {
        _logDensity = logDensity;
        _lower = new TailTable(z => logDensity(-z));
        _upper = symmetric ? _lower : new TailTable(logDensity);
    }

    /// <summary>The probabilities of the tail on one side: −1 or 1.</summary>
    public TailTable Tail(int side) => side < 0 ? _lower : _upper;

    /// <summary>The expectation of |z| over the tail on one side. It is built anew on each call.</summary>
    public TailTable TailMean(int side) => new(z => _logDensity(side * z) + Math.Log(z));

    /// <summary>The log probability of a shock below z (side −1) or above it (side 1).</summary>
    public double LogBeyond(double z, int side)
    {
        var logSize = Math.Log(Math.Abs(z));
        return z * side >= 0 ? Tail(side).LogFrom(logSize) : Math.Log(1 - Math.Exp(Tail(-side).LogFrom(logSize)));
    }

    public double Quantile(double probability)
    {
        var side = Math.Log(probability) < LogBeyond(0, -1) ? -1 : 1;
        var target = Math.Log(side < 0 ? probability : 1 - probability);
        var (low, high) = (-30.0, 30.0);
        while (high - low > 1e-9)
        {
            var middle = (low + high) / 2;
            (low, high) = Tail(side).LogFrom(middle) > target ? (middle, high) : (low, middle);
        }

        return side * Math.Exp(low);
    }

    /// <summary>Points and weights for expectations: the trapezoid rule in log |z|, from exp(from) outwards.</summary>
    public (double Z, double Weight)[] Nodes(int from)
    {
        var nodes = new List<(double Z, double Weight)>();
        var total = 0.0;
        for (var logZ = (double)from; logZ <= 9; logZ += 0.25)
        {
            var size = Math.Exp(logZ);
            foreach (var z in (ReadOnlySpan<double>)[-size, size])
            {
                // The first node also stands for all that lie nearer to zero.
                var weight = Math.Exp(_logDensity(z)) * size / (logZ == from ? 1 - Math.Exp(-0.25) : 1);
                if (weight > 1e-100)
                {
                    nodes.Add((z, weight));
                    total += weight;
                }
            }
        }

        return [.. nodes.Select(node => (node.Z, node.Weight / total))];
    }
}
