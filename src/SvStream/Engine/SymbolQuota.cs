using SvStream.Engine.Settings;

namespace SvStream.Engine;

/// <summary>The limits of an instance, and its count of symbols. All its markets share one, on one thread.</summary>
internal sealed class SymbolQuota(Limits limits)
{
    public Limits Limits => limits;

    public int Used { get; set; }

    public bool HasRoom => Used < limits.Symbols;
}
