using System.Runtime.CompilerServices;
using SvFilter;
using SvFilter.Numerics;
using SvFilter.Parts;

namespace SvCalibrator.Estimation;

/// <summary>
/// The observations of a fit in columns, each scaled to a size of about 1 so that units cannot matter.
/// </summary>
internal sealed class Series
{
    private readonly ModelParts _parts;
    private readonly double _scale;
    private readonly double[] _units;

    [MethodImpl(Compilation.Hot)]
    public Series(
        ReadOnlySpan<Observation> observations,
        ModelParts parts,
        IReadOnlyList<IReadOnlyList<double>> regressors,
        Scratch scratch)
    {
        (_parts, Count) = (parts, observations.Length);
        (_scale, var volumeScale) = Measure(observations);
        (Returns, HalfSteps) = (scratch.Rent(Count), scratch.Rent(Count));
        (Ranges, Volumes) = (scratch.Rent(Count), scratch.Rent(Count));
        var (ranges, volumes) = (0, 0);
        for (var t = 0; t < Count; t++)
        {
            var scaled = observations[t].Scale(1 / _scale) with { Volume = observations[t].Volume / volumeScale };
            (Returns[t], HalfSteps[t], Ranges[t], Volumes[t]) = Reading.Of(scaled, parts, 0);
            ranges += Ranges[t] > 0 ? 1 : 0;
            volumes += Volumes[t] != 0 ? 1 : 0;
        }

        if ((parts.HasRange && ranges == 0) || (parts.HasVolume && volumes == 0))
        {
            var (part, lack) = parts.HasRange && ranges == 0 ? ("range", "a high and low") : ("volume", "a volume");
            throw new ArgumentException($"The model has the part '{part}', but no bar has {lack} that it can use.");
        }

        LogJacobian = -(Count + 2 * ranges) * Math.Log(_scale) - volumes * Math.Log(volumeScale);
        _units = Array.ConvertAll(parts.Parameters, parameter => Math.Pow(_scale, parameter.UnitPower));
        if (parts.HasVolume)
        {
            _units[parts.IndexOf("muV")] *= volumeScale;
            _units[parts.IndexOf("sigmaV")] *= volumeScale;
        }

        Regressors = regressors.Count == parts.RegressorCount
            ? [.. regressors.Select((column, i) => ReadRegressor(column, i, scratch))]
            : throw new ArgumentException(
                $"The model '{parts}' has {parts.RegressorCount} regressors, but {regressors.Count} were given.");
    }

    public int Count { get; }

    public double[] Returns { get; }

    public double[] HalfSteps { get; }

    public double[] Ranges { get; }

    public double[] Volumes { get; }

    public double[][] Regressors { get; }

    /// <summary>What turns a log likelihood of the scaled data into one of the data as given.</summary>
    public double LogJacobian { get; }

    public Observation this[int t] => new(Returns[t], Ranges[t], HalfSteps[t], Volumes[t]);

    public Terms TermsAt(int t) => new Reading<double>(Returns[t], HalfSteps[t], Ranges[t], Volumes[t]).AllTerms();

    public ReadOnlySpan<double> RegressorsAt(int t, Span<double> row)
    {
        for (var i = 0; i < Regressors.Length; i++)
        {
            row[i] = Regressors[i][t];
        }

        return row[..Regressors.Length];
    }

    /// <summary>
    /// A parameter's value for the data as given, from its value for the scaled data. Mu is the first.
    /// </summary>
    public double ToGiven(int index, double value) => index == 0 ? value + 2 * Math.Log(_scale) : value * _units[index];

    public double ToScaled(int index, double value) =>
        index == 0 ? value - 2 * Math.Log(_scale) : value / _units[index];

    /// <summary>The derivative of <see cref="ToGiven"/>.</summary>
    public double Unit(int index) => _units[index];

    /// <summary>Mean absolute values, which one wild bar moves less than it would a standard deviation.</summary>
    [MethodImpl(Compilation.Hot)]
    private static (double Return, double Volume) Measure(ReadOnlySpan<Observation> observations)
    {
        if (observations.Length < Calibrator.FewestReturns)
        {
            throw new ArgumentException(
                $"A fit needs at least {Calibrator.FewestReturns} returns, but there are {observations.Length}.");
        }

        var (size, volume, volumes, varies) = (0.0, 0.0, 0, false);
        for (var t = 0; t < observations.Length; t++)
        {
            var observation = observations[t];
            if (!(Math.Abs(observation.Return) < 1e100))
            {
                throw new ArgumentException($"Return {t + 1} is not a finite number below 1e100.");
            }

            size += Math.Abs(observation.Return);
            varies |= observation.Return != observations[0].Return;
            volume += observation.HasVolume ? Math.Clamp(Math.Abs(observation.Volume), 1e-100, 1e100) : 0;
            volumes += observation.HasVolume ? 1 : 0;
        }

        if (!varies || size < 1e-100)
        {
            throw new ArgumentException(size < 1e-100
                ? "The price never moves, so there is no volatility to fit."
                : "Every return is the same, so there is no volatility to fit.");
        }

        return (size / observations.Length * Math.Sqrt(Math.PI / 2), volumes > 0 ? volume / volumes : 1);
    }

    private double[] ReadRegressor(IReadOnlyList<double> column, int index, Scratch scratch)
    {
        var size = Math.Sqrt(column.Sum(value => value * value) / Count);
        if (column.Count != Count || !(size > 0 && double.IsFinite(size)))
        {
            throw new ArgumentException($"Regressor {index + 1} needs {Count} finite values that are not all zero.");
        }

        _units[_units.Length - _parts.RegressorCount + index] /= size;
        var scaled = scratch.Rent(Count);
        for (var t = 0; t < Count; t++)
        {
            scaled[t] = column[t] / size;
        }

        return scaled;
    }
}
