namespace SvCalibrator;

/// <summary>A series' sample autocorrelations. They are NaN if it is constant.</summary>
internal sealed class Autocorrelations
{
    private readonly double[] _deviations;

    public Autocorrelations(ReadOnlySpan<double> values)
    {
        _deviations = values.ToArray();
        var mean = _deviations.Average();
        var norm = Math.Sqrt(_deviations.Sum(value => (value - mean) * (value - mean)));
        _deviations = Array.ConvertAll(_deviations, value => (value - mean) / norm);
    }

    public double At(int lag)
    {
        var sum = 0.0;
        for (var t = lag; t < _deviations.Length; t++)
        {
            sum += _deviations[t] * _deviations[t - lag];
        }

        return sum;
    }

    /// <summary>
    /// The variance of <see cref="At"/> for an uncorrelated series whose variance changes (Diebold, 1988).
    /// </summary>
    public double RobustVariance(int lag) =>
        _deviations.Skip(lag).Zip(_deviations, (later, earlier) => later * later * earlier * earlier).Sum();
}
