using System.Numerics;
using System.Runtime.CompilerServices;
using SvFilter.Numerics;

namespace SvCalibrator.Laplace;

/// <summary>Some bars of a series, in order, read and written a vector at a time from a position among them.</summary>
internal sealed class Selection(int[] bars)
{
    private readonly double[] _lanes = new double[Lanes.Count];

    public int Count => bars.Length;

    public int this[int position] => bars[position];

    /// <summary>A vector of a column's values at the next bars. Past the last bar, it repeats that one.</summary>
    [MethodImpl(Compilation.Hot)]
    public Lanes Gather(double[] column, int at)
    {
        if (IsRun(at))
        {
            return Lanes.Load(column, bars[at]);
        }

        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            _lanes[lane] = column[bars[Math.Min(at + lane, bars.Length - 1)]];
        }

        return Lanes.Load(_lanes, 0);
    }

    [MethodImpl(Compilation.Hot)]
    public void Scatter(Lanes values, double[] column, int at)
    {
        if (IsRun(at))
        {
            values.Store(column, bars[at]);
            return;
        }

        values.Store(_lanes, 0);
        for (var lane = 0; lane < Lanes.Count && at + lane < bars.Length; lane++)
        {
            column[bars[at + lane]] = _lanes[lane];
        }
    }

    [MethodImpl(Compilation.Inline)]
    private bool IsRun(int at) =>
        at + Lanes.Count <= bars.Length && bars[at + Lanes.Count - 1] - bars[at] < Lanes.Count;

    [MethodImpl(Compilation.Inline)]
    public double Total(Lanes values, int at) =>
        Lanes.IfNegative(new Lanes(Vector<double>.Indices) + (at - bars.Length), values, 0).Sum();
}
