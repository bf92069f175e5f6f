using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace SvCalibrator.Baselines;

/// <summary>The recursion of a GARCH, which holds the law of the next return.</summary>
public sealed class GarchFilter
{
    /// <summary>
    /// The least variance as a share of the first. Without it a long flat run would take an EWMA to zero.
    /// </summary>
    internal const double Floor = 1e-8;

    /// <summary>The greatest variance as a multiple of the first. A variance in the mean can feed on itself.</summary>
    internal const double Ceiling = 1e8;

    private readonly GarchParameters _parameters;
    private readonly double _first;
    private readonly double _logConstant;
    private double _last;
    private double _highest;
    private double _mostInMean = double.PositiveInfinity;

    /// <summary>
    /// Starts before the first return, with this variance: by custom, the mean square of the returns.
    /// </summary>
    public GarchFilter(GarchParameters parameters, double variance)
    {
        ArgumentNullException.ThrowIfNull(parameters);
        if (!(variance > 0 && double.IsFinite(variance)))
        {
            throw new ArgumentOutOfRangeException(nameof(variance), variance, "The variance must be above zero.");
        }

        if (!(parameters is { Omega: >= 0, Alpha: >= 0, Beta: >= 0, Nu: > 2 } && parameters.Gamma >= -parameters.Alpha))
        {
            throw new ArgumentException("No weight may be negative, and Nu must exceed 2.", nameof(parameters));
        }

        _parameters = parameters;
        _first = variance;
        _logConstant = LogConstant(parameters.Nu);
        Variance = variance;
    }

    /// <summary>The variance of the next return.</summary>
    public double Variance { get; private set; }

    /// <summary>The mean of the next return.</summary>
    public double Mean => _parameters.A + _parameters.B * _last + _parameters.D * Math.Min(Variance, _mostInMean);

    /// <summary>The log density of the next return at this value.</summary>
    public double LogDensity(double value)
    {
        var nu = _parameters.Nu;
        var square = (value - Mean) * (value - Mean) / Variance;
        var kernel = double.IsFinite(nu) ? (nu + 1) * Math.Log(1 + square / (nu - 2)) : square;
        return _logConstant - (Math.Log(Variance) + kernel) / 2;
    }

    /// <summary>The probability that the next return is at most this value.</summary>
    public double Cdf(double value)
    {
        var nu = _parameters.Nu;
        return double.IsFinite(nu)
            ? StudentT.CDF(Mean, Math.Sqrt(Variance * (nu - 2) / nu), nu, value)
            : Normal.CDF(Mean, Math.Sqrt(Variance), value);
    }

    /// <summary>Takes in the next return.</summary>
    public void Update(double value)
    {
        var shock = value - Mean;
        var weight = _parameters.Alpha + (shock < 0 ? _parameters.Gamma : 0);
        var next = _parameters.Omega + weight * shock * shock + _parameters.Beta * Variance;
        _highest = Math.Max(_highest, Variance);
        Variance = Math.Clamp(next, Floor * _first, Ceiling * _first);
        _last = value;
    }

    /// <summary>
    /// From now on the mean follows the variance only up to the highest so far. Beyond the range that it was fitted
    /// on, a crash can move the mean so far that its own error keeps the variance growing.
    /// </summary>
    internal void StopExtrapolating() => _mostInMean = _highest;

    /// <summary>The log density at zero of a shock with unit variance.</summary>
    internal static double LogConstant(double nu) => double.IsFinite(nu)
        ? SpecialFunctions.GammaLn((nu + 1) / 2) - SpecialFunctions.GammaLn(nu / 2) - Math.Log(Math.PI * (nu - 2)) / 2
        : -Constants.LogSqrt2Pi;
}
