using System.Buffers;
using SvFilter.Numerics;

namespace SvCalibrator.Estimation;

/// <summary>Pooled arrays for one fit, all given back together.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly List<double[]> _rented = [];

    /// <summary>
    /// Zeros for a series of this length, and enough more for a whole vector to be read one place past its end. The
    /// array may be longer still, and holds anything there.
    /// </summary>
    public double[] Rent(int count)
    {
        var length = count + Lanes.Count + 1;
        var array = ArrayPool<double>.Shared.Rent(length);
        Array.Clear(array, 0, length);
        _rented.Add(array);
        return array;
    }

    public void Dispose()
    {
        _rented.ForEach(array => ArrayPool<double>.Shared.Return(array));
        _rented.Clear();
    }
}
