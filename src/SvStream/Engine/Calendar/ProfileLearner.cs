using SvStream.Engine.State;

namespace SvStream.Engine.Calendar;

/// <summary>Learns how volatility depends on the time of day, and shrinks what it learns towards flat.</summary>
/// <remarks>
/// Even and odd days are kept apart. The profile is split into bands from coarse to fine, and each band is kept only
/// as far as the two sets of days agree on it. So a market without a daily rhythm gets a flat profile, and one with a
/// sharp open gets that within days.
/// </remarks>
internal sealed class ProfileLearner
{
    private const int Bins = DayProfile.Bins;

    /// <summary>The weight that a bin's history keeps on each day that adds to it: a memory of about 100 days.</summary>
    private const float Retention = 0.98f;

    /// <summary>A move counts as at most this many times the usual one.</summary>
    private const double Cap = 10;

    /// <summary>Each band is what a smoothing over this many bins either side adds to the smoothing before it.</summary>
    private static readonly int[] BandReach = [24, 6, 2, 0];

    private readonly float[] _sums = new float[2 * Bins];
    private readonly float[] _weights = new float[2 * Bins];
    private long _day = -1;
    private int _half;
    private double _usual;
    private double _today;
    private double _barsToday;

    /// <summary>Adds a bar's absolute move, which counts against the mean move of the days before.</summary>
    public void Note(long local, double move)
    {
        if (LocalClock.Day(local) != _day)
        {
            StartDay(LocalClock.Day(local));
        }

        var capped = _usual > 0 ? Math.Min(move, Cap * _usual) : move;
        _today += capped;
        _barsToday++;
        if (_usual > 0)
        {
            var index = _half * Bins + DayProfile.BinOf(local);
            _sums[index] += (float)(capped / _usual);
            _weights[index]++;
        }
    }

    public DayProfile Learn()
    {
        var (even, odd, weight) = (new double[Bins], new double[Bins], new double[Bins]);
        for (var bin = 0; bin < Bins; bin++)
        {
            if (_weights[bin] > 0 && _weights[Bins + bin] > 0)
            {
                // The offset keeps the logarithm finite where the price never moves.
                even[bin] = 2 * Math.Log(_sums[bin] / _weights[bin] + 0.05);
                odd[bin] = 2 * Math.Log(_sums[Bins + bin] / _weights[Bins + bin] + 0.05);
                weight[bin] = 1 / (1 / _weights[bin] + 1 / _weights[Bins + bin]);
            }
        }

        var total = weight.Sum();
        if (total == 0)
        {
            return DayProfile.Flat;
        }

        Peel(even, weight, Bins);
        Peel(odd, weight, Bins);
        var logProfile = new double[Bins];
        foreach (var reach in BandReach)
        {
            var (a, b) = (Peel(even, weight, reach), Peel(odd, weight, reach));
            var trust = Agreement(a, b, weight, reach);
            for (var bin = 0; bin < Bins; bin++)
            {
                logProfile[bin] += trust * (a[bin] + b[bin]) / 2;
            }
        }

        var factors = Array.ConvertAll(logProfile, value => Math.Exp(Math.Clamp(value, -4, 4)));
        var mean = factors.Zip(weight, (factor, w) => factor * w).Sum() / total;
        return logProfile.AsSpan().ContainsAnyExcept(0.0)
            ? new DayProfile(Array.ConvertAll(factors, factor => (float)(factor / mean)))
            : DayProfile.Flat;
    }

    public void Transfer(StateCodec state)
    {
        state.Transfer<float>(_sums);
        state.Transfer<float>(_weights);
        state.Transfer(ref _day);
        state.Transfer(ref _usual);
        state.Transfer(ref _today);
        state.Transfer(ref _barsToday);
        _half = state.PassCount(_half, 1);
    }

    /// <summary>Smooths round the clock with triangular weights, and takes the smooth part out of the values.</summary>
    private static double[] Peel(double[] values, double[] weight, int reach)
    {
        var smooth = new double[Bins];
        if (reach == Bins)
        {
            Array.Fill(smooth, values.Zip(weight, (value, w) => value * w).Sum() / weight.Sum());
        }

        for (var bin = 0; bin < Bins && reach < Bins; bin++)
        {
            var (sum, total) = (0.0, 0.0);
            for (var offset = -reach; offset <= reach; offset++)
            {
                var other = (bin + offset + Bins) % Bins;
                var w = weight[other] * (reach + 1 - Math.Abs(offset));
                sum += w * values[other];
                total += w;
            }

            smooth[bin] = total > 0 ? sum / total : 0;
        }

        for (var bin = 0; bin < Bins; bin++)
        {
            values[bin] -= smooth[bin];
        }

        return smooth;
    }

    /// <summary>The share of signal in the mean of two noisy copies (a Wiener filter), less a margin for chance.</summary>
    private static double Agreement(double[] a, double[] b, double[] weight, int reach)
    {
        var (together, apart) = (0.0, 0.0);
        for (var bin = 0; bin < Bins; bin++)
        {
            together += weight[bin] * (a[bin] + b[bin]) * (a[bin] + b[bin]);
            apart += weight[bin] * (a[bin] - b[bin]) * (a[bin] - b[bin]);
        }

        // Without signal, together over apart is an F ratio with about this many degrees of freedom on each side.
        var freedom = Math.Max(1, weight.Count(w => w > 0) / (reach + 1.0) / 2);
        var doubt = Math.Exp(2 / Math.Sqrt(freedom)) * apart / together;
        return doubt < 1 ? (1 - apart / together) * (1 - doubt * doubt * doubt) : 0;
    }

    private void StartDay(long day)
    {
        if (_barsToday > 0 && _today > 0)
        {
            var mean = _today / _barsToday;
            _usual = _usual > 0 ? (_usual + mean) / 2 : mean;
        }

        (_day, _today, _barsToday, _half) = (day, 0, 0, 1 - _half);
        for (var index = _half * Bins; index < (_half + 1) * Bins; index++)
        {
            _sums[index] *= Retention;
            _weights[index] *= Retention;
        }
    }
}
