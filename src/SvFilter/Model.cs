using System.Globalization;
using SvFilter.Forecasting;
using SvFilter.Numerics;
using SvFilter.Parts;

namespace SvFilter;

/// <summary>
/// A stochastic-volatility model with values for its parameters. It is immutable, and threads may share it.
/// <code>
/// y[t]   = a + b·y[t−1] + d·exp(h[t]) + exp(h[t]/2)·ε[t]
/// h[t+1] = mu + phi·(h[t] − mu) + sigma·(rho·ε[t] + √(1 − rho²)·w[t])
/// </code>
/// </summary>
public sealed class Model : IEquatable<Model>
{
    private readonly double[] _values;

    /// <summary>Takes the values in the order of <see cref="ModelParts.ParameterNames"/>.</summary>
    /// <exception cref="ArgumentException">There are too few or too many values, or one is out of range.</exception>
    public Model(ModelParts parts, params ReadOnlySpan<double> values)
    {
        ArgumentNullException.ThrowIfNull(parts);
        if (values.Length != parts.Parameters.Length)
        {
            throw new ArgumentException($"{Needs(parts)}, but {values.Length} values were given.");
        }

        for (var i = 0; i < values.Length; i++)
        {
            Check(parts.Parameters[i], values[i]);
        }

        Parts = parts;
        _values = values.ToArray();
        Values = _values.AsReadOnly();
        (Mu, Phi, Sigma) = (values[0], values[1], values[2]);
        Rho = parts.HasLeverage ? this["rho"] : 0;
        (Intercept, Lag, Premium) = parts.HasMean ? (this["a"], this["b"], this["d"]) : default;
    }

    /// <summary>Its parts.</summary>
    public ModelParts Parts { get; }

    /// <summary>The values, in the order of <see cref="ModelParts.ParameterNames"/>.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>The mean of the log variance.</summary>
    public double Mu { get; }

    /// <summary>The persistence of the log variance from one bar to the next.</summary>
    public double Phi { get; }

    /// <summary>The standard deviation of a step in the log variance.</summary>
    public double Sigma { get; }

    /// <summary>The law of the log variance when nothing has been seen: N(mu, sigma² / (1 − phi²)).</summary>
    public Belief Stationary => new(Mu, Sigma * Sigma / (1 - Phi * Phi));

    internal double Rho { get; }

    internal double Intercept { get; }

    internal double Lag { get; }

    internal double Premium { get; }

    /// <summary>The variance of the part of a step in h that the return does not reveal.</summary>
    internal double StepVariance => Sigma * Sigma * (1 - Rho * Rho);

    // These are built on first use, since a fit makes many models that need none. A race only builds one twice.
    internal Density<Real> Density => field ??= DensityIn<Real>();

    internal ShockLaw ShockLaw => field ??= new ShockLaw(z => Density.OfShock(z).Value, Parts.Shock.IsSymmetric);

    internal Forecaster Forecaster => field ??= new Forecaster(this);

    /// <summary>The value of a parameter.</summary>
    /// <exception cref="ArgumentException">The model has no such parameter.</exception>
    public double this[string name] => _values[Find(Parts, name)];

    /// <summary>
    /// Makes a model from the spelling of its parts and its values in order: mu, phi, sigma, and so on.
    /// </summary>
    public static Model Create(string parts, params ReadOnlySpan<double> values) =>
        new(ModelParts.Parse(parts), values);

    /// <summary>Makes a model from named values.</summary>
    /// <exception cref="ArgumentException">A parameter is missing, unknown or out of range.</exception>
    public static Model Create(ModelParts parts, IEnumerable<KeyValuePair<string, double>> parameters)
    {
        ArgumentNullException.ThrowIfNull(parts);
        ArgumentNullException.ThrowIfNull(parameters);
        var values = new double?[parts.Parameters.Length];
        foreach (var (name, value) in parameters)
        {
            values[Find(parts, name)] = value;
        }

        var missing = Array.IndexOf(values, null);
        return missing < 0
            ? new Model(parts, Array.ConvertAll(values, value => value.GetValueOrDefault()))
            : throw new ArgumentException($"{Needs(parts)}, but {parts.ParameterNames[missing]} is missing.");
    }

    /// <summary>The names and values, in order.</summary>
    public IReadOnlyDictionary<string, double> ToDictionary() =>
        new OrderedDictionary<string, double>(Parts.ParameterNames.Zip(_values, KeyValuePair.Create));

    /// <summary>The same model with one value changed.</summary>
    public Model With(string name, double value)
    {
        double[] values = [.. _values];
        values[Find(Parts, name)] = value;
        return new Model(Parts, values);
    }

    /// <summary>The same model for returns multiplied by a factor: 100 takes it from fractions to percent.</summary>
    public Model Scale(double factor)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(factor);
        var values = new double[_values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = _values[i] * Math.Pow(factor, Parts.Parameters[i].UnitPower);
        }

        values[0] += 2 * Math.Log(factor);
        return new Model(Parts, values);
    }

    /// <summary>The log density of a return, less its mean, when the log variance is known.</summary>
    public double LogDensity(double residual, double logVariance) =>
        Density.OfShock(Math.Clamp(residual * Math.Exp(-logVariance / 2), -1e150, 1e150)).Value - logVariance / 2;

    /// <inheritdoc/>
    public bool Equals(Model? other) => Parts == other?.Parts && _values.AsSpan().SequenceEqual(other._values);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Model);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Parts, Mu, Phi, Sigma);

    /// <summary>The parts and the values, rounded for reading.</summary>
    public override string ToString() => $"{Parts}: " + string.Join(
        ", ", ToDictionary().Select(
            pair => string.Create(CultureInfo.InvariantCulture, $"{pair.Key} {pair.Value:G5}")));

    /// <summary>The values as constants of another kind of number.</summary>
    internal T[] ValuesIn<T>()
        where T : struct, IReal<T> => Array.ConvertAll(_values, value => (T)value);

    internal Density<T> DensityIn<T>()
        where T : struct, IReal<T> => new(Parts, ValuesIn<T>());

    /// <summary>The part of a return's mean that does not depend on h.</summary>
    internal double Location(double previous, ReadOnlySpan<double> regressors)
    {
        var location = Intercept + Lag * previous;
        for (var i = 0; i < regressors.Length; i++)
        {
            location += _values[_values.Length - Parts.RegressorCount + i] * regressors[i];
        }

        return location;
    }

    internal static int Find(ModelParts parts, string name) => parts.IndexOf(name) is >= 0 and var index
        ? index
        : throw new ArgumentException($"{Needs(parts)}, and none called '{name}'.");

    internal static void Check(Parameter parameter, double value)
    {
        if (parameter.Allows(value))
        {
            return;
        }

        FormattableString range = (double.IsFinite(parameter.Above), double.IsFinite(parameter.Below)) switch
        {
            (true, true) => (FormattableString)$"strictly between {parameter.Above} and {parameter.Below}",
            (true, false) => $"finite and above {parameter.Above}",
            (false, true) => $"finite and below {parameter.Below}",
            _ => $"finite",
        };
        throw new ArgumentException(FormattableString.Invariant($"{parameter.Name} must be {range}, but is {value}."));
    }

    private static string Needs(ModelParts parts) =>
        $"The model '{parts}' has the parameters {string.Join(", ", parts.ParameterNames)}";
}
