using SvFilter.Numerics;

namespace SvFilter.Parts;

/// <summary>
/// The law of a return divided by its volatility: mean 0, variance 1. Derive from this with a log density, and every
/// filter, forecast and estimator works with it; derivatives, tail probabilities and draws are worked out from it.
/// </summary>
public abstract class Shock
{
    /// <summary>Names the law, as it is spelt in a model's parts, and declares its parameters.</summary>
    protected Shock(string name, params Parameter[] parameters)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Name = name;
        Parameters = [.. parameters];
    }

    /// <summary>Its name among a model's parts.</summary>
    public string Name { get; }

    /// <summary>Its parameters, in the order in which their values are passed.</summary>
    public IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>Whether the first parameter is the degrees of freedom of Student tails.</summary>
    internal virtual bool HasDegrees => false;

    internal virtual bool IsSymmetric => false;

    /// <summary>Works out once whatever the density needs of its parameters. By default, the parameters.</summary>
    public virtual T[] Prepare<T>(T[] parameters)
        where T : struct, IReal<T> => parameters;

    /// <summary>The log density at <paramref name="z"/>, given what <see cref="Prepare"/> returned.</summary>
    public abstract T LogDensity<T>(T z, T[] constants)
        where T : struct, IReal<T>;

    /// <summary>A draw by a method of the law's own, or NaN to have its distribution function inverted.</summary>
    internal virtual double Draw(RandomSource random, Real[] constants) => double.NaN;
}
