using SvStream.Engine.Settings;

namespace SvStream.Settings;

/// <summary>The settings behind <see cref="Limits"/>.</summary>
internal static class LimitOptions
{
    private static readonly Limits Defaults = new();

    private static readonly Setting<int> MessageBytes = new("limits.messageBytes", Defaults.MessageBytes,
        Parse.Whole(16, 1 << 30), "Bytes in a line, a message, or an element of a file's JSON array.");

    private static readonly Setting<int> Depth = new("limits.depth", Defaults.Depth,
        Parse.Whole(1, 1000), "Levels of nesting in JSON.");

    private static readonly Setting<int> SymbolLength = new("limits.symbolLength", Defaults.SymbolLength,
        Parse.Whole(1, 1 << 16), "Characters in a symbol's name.");

    private static readonly Setting<int> Symbols = new("limits.symbols", Defaults.Symbols,
        Parse.Whole(1), "Symbols in the memory of one instance.");

    private static readonly Setting<int> SymbolMetrics = new("limits.symbolMetrics", Defaults.SymbolMetrics,
        Parse.Whole(0), "Symbols with metrics of their own.");

    private static readonly Setting<int> Window = new("limits.window", Defaults.Window,
        Parse.Whole(1, 100_000_000), "Returns in a fit's window.");

    private static readonly Setting<int> Horizon = new("limits.horizon", Defaults.Horizon,
        Parse.Whole(1, 100_000_000), "Bars in a forecast's horizon.");

    private static readonly Setting<int> Basket = new("limits.basket", Defaults.Basket,
        Parse.Whole(2, 1000), "Symbols in a basket.");

    public static IReadOnlyList<Setting> All { get; } =
        [MessageBytes, Depth, SymbolLength, Symbols, SymbolMetrics, Window, Horizon, Basket];

    public static Limits Read(SettingValues values) => new()
    {
        MessageBytes = values.Get(MessageBytes),
        Depth = values.Get(Depth),
        SymbolLength = values.Get(SymbolLength),
        Symbols = values.Get(Symbols),
        SymbolMetrics = values.Get(SymbolMetrics),
        Window = values.Get(Window),
        Horizon = values.Get(Horizon),
        Basket = values.Get(Basket),
    };
}
