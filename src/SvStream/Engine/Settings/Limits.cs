namespace SvStream.Engine.Settings;

/// <summary>The bounds past which input is refused. Each can be raised in the settings.</summary>
internal sealed record Limits
{
    /// <summary>Bytes in a line, a message, or an element of a file's JSON array.</summary>
    public int MessageBytes { get; init; } = 1 << 20;

    /// <summary>Levels of nesting in JSON.</summary>
    public int Depth { get; init; } = 32;

    /// <summary>Characters in a symbol's name.</summary>
    public int SymbolLength { get; init; } = 128;

    /// <summary>Symbols in the memory of one instance.</summary>
    public int Symbols { get; init; } = 100_000;

    /// <summary>Symbols with metrics of their own.</summary>
    public int SymbolMetrics { get; init; } = 1000;

    /// <summary>Returns in a fit's window.</summary>
    public int Window { get; init; } = 100_000;

    /// <summary>Bars in a forecast's horizon.</summary>
    public int Horizon { get; init; } = 10_000;

    /// <summary>Symbols in a basket.</summary>
    public int Basket { get; init; } = 32;
}
