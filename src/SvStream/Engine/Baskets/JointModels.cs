using SvFilter.Multivariate;

namespace SvStream.Engine.Baskets;

/// <summary>The names by which users know the multivariate models.</summary>
internal static class JointModels
{
    private static readonly OrderedDictionary<string, MsvKind> Kinds = new()
    {
        ["msv"] = MsvKind.Independent,
        ["msv-cc"] = MsvKind.ConstantCorrelation,
        ["msv-gc"] = MsvKind.GrangerCausality,
        ["msv-gcc"] = MsvKind.CorrelatedVolatility,
        ["msv-full"] = MsvKind.Full,
        ["msv-dc"] = MsvKind.DynamicCorrelation,
        ["msv-t"] = MsvKind.HeavyTailed,
        ["msv-factor"] = MsvKind.Factor,
    };

    public static IReadOnlyList<string> Names => Kinds.Keys;

    public static string NameOf(MsvKind kind) => Kinds.First(pair => pair.Value == kind).Key;

    /// <exception cref="FormatException">There is no such model.</exception>
    public static MsvKind Parse(string name) => Kinds.TryGetValue(name.ToLowerInvariant(), out var kind)
        ? kind
        : throw new FormatException($"expected one of {string.Join(", ", Names)}");
}
