using System.Text.Json;
using SvFilter.Multivariate;
using SvStream.Engine.Baskets;

namespace SvStream.Settings;

/// <summary>A multivariate model read back from a result of <c>fit</c>.</summary>
/// <param name="Symbols">The symbols that it was fitted to; null if the record names none.</param>
/// <param name="Model">The model.</param>
internal sealed record JointParameters(IReadOnlyList<string>? Symbols, MsvModel Model)
{
    /// <exception cref="FormatException">A field is missing or of the wrong shape.</exception>
    /// <exception cref="ArgumentException">The values are not those of a valid model.</exception>
    public static JointParameters Read(string name, JsonElement values, JsonElement record)
    {
        var kind = JointModels.Parse(name);
        T? Find<T>(string key)
        {
            try
            {
                return values.TryGetProperty(key, out var value) ? value.Deserialize<T>() : default;
            }
            catch (JsonException)
            {
                throw new FormatException($"{key} is not of the shape that fit writes");
            }
        }

        double[] Vector(string key) => Find<double[]>(key) ?? throw new FormatException($"{key} is missing");
        double[] States(string key, string ofCorrelation) => kind == MsvKind.DynamicCorrelation
            ? [.. Vector(key), Find<double?>(ofCorrelation) ?? throw new FormatException($"{ofCorrelation} is missing")]
            : Vector(key);

        // The other models' records hold the correlation that follows from their parameters.
        var ownsCorrelation = kind is not (MsvKind.Independent or MsvKind.DynamicCorrelation or MsvKind.Factor);
        var model = new MsvModel(kind, new(States("mu", "psi0"), States("phi", "psi"), States("sigma", "sigmaRho"))
        {
            Correlation = ownsCorrelation ? Find<double[][]>("correlation") : null,
            Spillover = Find<double[][]>("spillover"),
            VolatilityCorrelation = Find<double[][]>("volatilityCorrelation"),
            Nu = Find<double?>("nu"),
            Loadings = Find<double[]>("loadings"),
            Noise = Find<double[]>("noise"),
        });
        var symbols = record.TryGetProperty("symbols", out var listed)
            ? listed.EnumerateArray().Select(symbol => symbol.GetString() ?? "").ToList()
            : null;
        return symbols is null || symbols.Count == model.Series
            ? new(symbols, model)
            : throw new FormatException($"there are {symbols.Count} symbols, and parameters for {model.Series}");
    }

    public bool Serves(IReadOnlyList<string> symbols) =>
        Symbols?.SequenceEqual(symbols) ?? Model.Series == symbols.Count;
}
