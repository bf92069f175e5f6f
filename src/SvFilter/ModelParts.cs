using System.Globalization;
using SvFilter.Parts;

namespace SvFilter;

/// <summary>
/// Which parts a model has, such as <c>t+leverage+range</c>. Equal parts are equal however they were spelt.
/// </summary>
public sealed class ModelParts : IEquatable<ModelParts>
{
    /// <summary>Every model's parameters start with mu, phi and sigma, and go on with the shock's.</summary>
    internal const int ShockIndex = 3;

    internal const double FeedbackBound = 8;

    private const int MostRegressors = 32;

    private static readonly Shock[] Shocks = [new NormalShock(), new StudentShock(), new SkewStudentShock()];

    private static readonly Parameter[] Process =
    [
        Parameter.Unbounded("mu") with { Minimum = -40, Maximum = 20 },
        new("phi", -1, 1, 0.96) { Minimum = 0, Maximum = 0.9999 },
        Parameter.Positive("sigma", 0.2) with { Minimum = 0.001, Maximum = 5 },
    ];

    private static readonly (string Name, Parameter[] Parameters)[] Additions =
    [
        ("leverage", [new("rho", -1, 1, 0) { Minimum = -0.99, Maximum = 0.99 }]),
        ("in-mean", [Parameter.Unbounded("a", 1), Parameter.Unbounded("b"), Parameter.Unbounded("d", -1)]),
        ("volume",
        [
            Parameter.Positive("muV", 1) with { UnitPower = -2 },
            Parameter.Positive("sigmaV", 0.3) with { UnitPower = -1 },
        ]),
        ("range",
        [
            Parameter.Positive("rangeScale", 0.8) with { Minimum = 0.001, Maximum = 1000 },
            Parameter.Positive("rangeShape", 2) with { Minimum = 0.05, Maximum = 100 },
        ]),
    ];

    private readonly string _text;
    private readonly string[] _additions;
    private readonly string[] _names;

    private ModelParts(Shock shock, ICollection<string> additions, int regressors)
    {
        var chosen = Array.FindAll(Additions, addition => additions.Contains(addition.Name));
        _additions = Array.ConvertAll(chosen, addition => addition.Name);
        Shock = shock;
        RegressorCount = regressors;
        HasLeverage = additions.Contains("leverage");
        HasMean = additions.Contains("in-mean");
        HasVolume = additions.Contains("volume");
        HasRange = additions.Contains("range");
        var slopes = Enumerable.Range(1, regressors).Select(i => Parameter.Unbounded($"beta{i}", 1));
        Parameters = [.. Process, .. shock.Parameters, .. chosen.SelectMany(part => part.Parameters), .. slopes];
        _names = [.. Parameters.Select(parameter => parameter.Name)];
        ParameterNames = _names.AsReadOnly();
        if (_names.Distinct().Count() < _names.Length)
        {
            throw new ArgumentException($"Two parameters share a name: {string.Join(", ", _names)}.");
        }

        var words = _additions.Select(name => name == "in-mean" && regressors > 0 ? $"{name}:{regressors}" : name);
        _text = string.Join('+', shock is NormalShock && chosen.Length > 0 ? words : words.Prepend(shock.Name));
    }

    /// <summary>The names of the built-in parts.</summary>
    public static IReadOnlyList<string> Names { get; } =
        [.. Shocks.Select(shock => shock.Name), .. Additions.Select(addition => addition.Name)];

    /// <summary>The names of the parameters, in the order in which models and fits hold their values.</summary>
    public IReadOnlyList<string> ParameterNames { get; }

    /// <summary>Whether a return moves the next bar's variance.</summary>
    public bool HasLeverage { get; }

    /// <summary>Whether returns have a mean: the part <c>in-mean</c>.</summary>
    public bool HasMean { get; }

    /// <summary>Whether the model reads <see cref="Observation.Volume"/>.</summary>
    public bool HasVolume { get; }

    /// <summary>Whether the model reads <see cref="Observation.Range"/>.</summary>
    public bool HasRange { get; }

    /// <summary>
    /// How many outside variables the mean has. <c>in-mean:2</c> has two, with slopes beta1 and beta2.
    /// </summary>
    public int RegressorCount { get; }

    internal Shock Shock { get; }

    internal Parameter[] Parameters { get; }

    internal bool BoundsFeedback => Shock is not NormalShock;

    /// <summary>Whether the return and range follow a <see cref="SquaresForm{T}"/>.</summary>
    internal bool HasSquaresForm => Shock is NormalShock or StudentShock && !HasMean;

    /// <summary>Whether two sets of parts are the same.</summary>
    public static bool operator ==(ModelParts? left, ModelParts? right) => Equals(left, right);

    /// <summary>Whether two sets of parts differ.</summary>
    public static bool operator !=(ModelParts? left, ModelParts? right) => !Equals(left, right);

    /// <summary>
    /// Reads parts joined by <c>+</c>, in any order and case. Shocks are normal unless another is named.
    /// </summary>
    /// <param name="text">Such as <c>t+leverage</c>.</param>
    /// <param name="shocks">Laws of your own that the text may name.</param>
    /// <exception cref="FormatException">
    /// A part is unknown or repeated, or two laws are named for the shock.
    /// </exception>
    public static ModelParts Parse(string text, params Shock[] shocks)
    {
        ArgumentNullException.ThrowIfNull(text);
        Shock[] known = [.. shocks, .. Shocks];
        Shock? shock = null;
        var additions = new HashSet<string>();
        var regressors = 0;
        foreach (var word in text.Split('+', StringSplitOptions.TrimEntries))
        {
            var name = word.ToLowerInvariant();
            if (name.StartsWith("in-mean:", StringComparison.Ordinal))
            {
                regressors = int.TryParse(name[8..], NumberStyles.None, null, out var count) && count <= MostRegressors
                    ? count
                    : throw new FormatException(
                        $"'{word}' must end in a number of regressors, up to {MostRegressors}.");
                name = "in-mean";
            }

            if (Array.Find(known, law => law.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } named)
            {
                shock = shock is null
                    ? named
                    : throw new FormatException(
                        $"A model has one law for its shocks, not '{shock.Name}' and '{name}'.");
            }
            else if (!Array.Exists(Additions, addition => addition.Name == name))
            {
                var names = string.Join(", ", shocks.Select(law => law.Name).Concat(Names));
                throw new FormatException($"'{word}' is not a part of a model. Join any of these with '+': {names}.");
            }
            else if (!additions.Add(name))
            {
                throw new FormatException($"The model names '{name}' twice.");
            }
        }

        return new ModelParts(shock ?? Shocks[0], additions, regressors);
    }

    /// <summary>The same parts with <c>in-mean</c>, and this many outside variables in the mean.</summary>
    public ModelParts WithRegressors(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, MostRegressors);
        return new ModelParts(Shock, [.. _additions, "in-mean"], count);
    }

    /// <summary>The position of a parameter in <see cref="ParameterNames"/>, or −1.</summary>
    public int IndexOf(string name) => Array.IndexOf(_names, name);

    /// <inheritdoc/>
    public bool Equals(ModelParts? other) => _text == other?._text && Shock.GetType() == other.Shock.GetType();

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as ModelParts);

    /// <inheritdoc/>
    public override int GetHashCode() => _text.GetHashCode(StringComparison.Ordinal);

    /// <summary>The canonical spelling, which <see cref="Parse"/> reads back.</summary>
    public override string ToString() => _text;
}
