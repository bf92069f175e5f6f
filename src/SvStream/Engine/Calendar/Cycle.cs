using SvStream.Engine.State;

namespace SvStream.Engine.Calendar;

/// <summary>The size of moves at each phase of a cycle, such as the day, with what of it can be trusted.</summary>
/// <remarks>
/// Even and odd turns of the cycle are tallied apart. The pattern is split into bands from coarse to fine, and each
/// band is kept only as far as the two halves agree on it. So noise gives a flat pattern, and a sharp open shows within
/// days.
/// </remarks>
/// <param name="bins">The phases.</param>
/// <param name="retention">The weight that a half's history keeps on each of its turns.</param>
/// <param name="bandReaches">
/// Each band is what a smoothing over so many bins either side adds to the one before it.
/// </param>
/// <param name="fewestTurns">
/// The pattern is flat until then, as two bursts of volatility may coincide by chance.
/// </param>
internal sealed class Cycle(int bins, float retention, int[] bandReaches, int fewestTurns)
{
    private readonly float[] _sums = new float[2 * bins];
    private readonly float[] _weights = new float[2 * bins];
    private long _turn = -1;
    private long _turns;

    /// <summary>Moves on to this turn of the cycle, and says whether it is a new one.</summary>
    public bool Enter(long turn)
    {
        if (turn == _turn)
        {
            return false;
        }

        (_turn, _turns) = (turn, _turns + 1);
        for (var index = Index(0); index < Index(bins); index++)
        {
            _sums[index] *= retention;
            _weights[index] *= retention;
        }

        return true;
    }

    /// <summary>Adds an absolute move, relative to the usual one.</summary>
    public void Add(int bin, double move)
    {
        _sums[Index(bin)] += (float)move;
        _weights[Index(bin)]++;
    }

    /// <summary>The variance at each phase over their mean.</summary>
    /// <param name="known">A factor on each phase's variance that is accounted for elsewhere.</param>
    public float[] Learn(Func<int, double> known)
    {
        var (even, odd, weight) = (new double[bins], new double[bins], new double[bins]);
        for (var bin = 0; bin < bins; bin++)
        {
            if (_weights[bin] > 0 && _weights[bins + bin] > 0)
            {
                // The offset keeps the logarithm finite where the price never moves.
                var logKnown = Math.Log(known(bin));
                even[bin] = 2 * Math.Log(_sums[bin] / _weights[bin] + 0.05) - logKnown;
                odd[bin] = 2 * Math.Log(_sums[bins + bin] / _weights[bins + bin] + 0.05) - logKnown;
                weight[bin] = 1 / (1 / _weights[bin] + 1 / _weights[bins + bin]);
            }
        }

        var pattern = new double[bins];
        if (_turns >= fewestTurns && weight.AsSpan().ContainsAnyExcept(0.0))
        {
            Centre(even, weight);
            Centre(odd, weight);
            foreach (var reach in bandReaches)
            {
                var (a, b) = (Peel(even, weight, reach), Peel(odd, weight, reach));
                var trust = Agreement(a, b, weight, reach);
                for (var bin = 0; bin < bins; bin++)
                {
                    pattern[bin] += trust * (a[bin] + b[bin]) / 2;
                }
            }
        }

        var factors = Array.ConvertAll(pattern, value => Math.Exp(Math.Clamp(value, -4, 4)));
        var mean = pattern.AsSpan().ContainsAnyExcept(0.0) ? Mean(factors, weight) : 1;
        return Array.ConvertAll(factors, factor => (float)(factor / mean));
    }

    /// <summary>How often each phase has been seen, older turns counting for less.</summary>
    public double Weight(int bin) => _weights[bin] + _weights[bins + bin];

    public void Transfer(StateCodec state)
    {
        state.Transfer<float>(_sums);
        state.Transfer<float>(_weights);
        state.Transfer(ref _turn);
        state.Transfer(ref _turns);
        state.Require(!state.IsRestoring || _sums.Concat(_weights).All(value => value is >= 0 and < 1e30f), "a tally");
    }

    private static double Mean(double[] values, double[] weight)
    {
        var (sum, total) = (0.0, 0.0);
        for (var bin = 0; bin < values.Length; bin++)
        {
            sum += weight[bin] * values[bin];
            total += weight[bin];
        }

        return sum / total;
    }

    private static void Centre(double[] values, double[] weight)
    {
        var mean = Mean(values, weight);
        foreach (ref var value in values.AsSpan())
        {
            value -= mean;
        }
    }

    /// <summary>Smooths round the cycle with triangular weights, and takes the smooth part out of the values.</summary>
    private static double[] Peel(double[] values, double[] weight, int reach)
    {
        var smooth = new double[values.Length];
        for (var bin = 0; bin < smooth.Length; bin++)
        {
            var (sum, total) = (0.0, 0.0);
            for (var offset = -reach; offset <= reach; offset++)
            {
                var other = bin + offset;
                other += other < 0 ? smooth.Length : other >= smooth.Length ? -smooth.Length : 0;
                var w = weight[other] * (reach + 1 - Math.Abs(offset));
                sum += w * values[other];
                total += w;
            }

            smooth[bin] = total > 0 ? sum / total : 0;
        }

        for (var bin = 0; bin < smooth.Length; bin++)
        {
            values[bin] -= smooth[bin];
        }

        return smooth;
    }

    /// <summary>
    /// The share of signal in the mean of two noisy copies (a Wiener filter), less a margin for chance.
    /// </summary>
    private static double Agreement(double[] a, double[] b, double[] weight, int reach)
    {
        var (together, apart, seen) = (0.0, 0.0, 0);
        for (var bin = 0; bin < weight.Length; bin++)
        {
            together += weight[bin] * (a[bin] + b[bin]) * (a[bin] + b[bin]);
            apart += weight[bin] * (a[bin] - b[bin]) * (a[bin] - b[bin]);
            seen += weight[bin] > 0 ? 1 : 0;
        }

        // Without signal, together over apart is an F ratio with about this many degrees of freedom on each side.
        var freedom = Math.Max(1, seen / (reach + 1.0) / 2);
        var doubt = Math.Exp(2 / Math.Sqrt(freedom)) * apart / together;
        return doubt < 1 ? (1 - apart / together) * (1 - doubt * doubt * doubt) : 0;
    }

    private int Index(int bin) => (int)(_turns & 1) * bins + bin;
}
