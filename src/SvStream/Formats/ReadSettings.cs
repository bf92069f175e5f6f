using SvStream.Engine.Settings;
using SvStream.Formats.Mapping;
using SvStream.Formats.Values;

namespace SvStream.Formats;

/// <summary>What the user says about the input. Whatever is left unsaid is recognised.</summary>
internal sealed record ReadSettings
{
    public FieldMap Map { get; init; } = FieldMap.Empty;

    /// <summary>A record is kept if each field named here has one of the values given for it.</summary>
    public IReadOnlyList<Condition> Where { get; init; } = [];

    /// <summary>The symbols to keep, or the columns of a wide file. Empty keeps all.</summary>
    public IReadOnlyList<string> Symbols { get; init; } = [];

    public TimeFormat? TimeFormat { get; init; }

    /// <summary>The zone of times without an offset.</summary>
    public TimeZoneInfo TimeZone { get; init; } = TimeZoneInfo.Utc;

    /// <summary>The symbols whose settings give them another zone.</summary>
    public IReadOnlyDictionary<string, TimeZoneInfo>? ZonesBySymbol { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The code page of a file that has no byte-order mark.</summary>
    public System.Text.Encoding? Encoding { get; init; }

    /// <summary>The name of a workbook's sheet.</summary>
    public string? Sheet { get; init; }

    /// <summary>The values are returns, not prices.</summary>
    public bool Returns { get; init; }

    /// <summary>Null stands for <c>auto</c>.</summary>
    public BarSize? Bar { get; init; }

    /// <summary>More numeric fields to read from each row of a file, such as regressors.</summary>
    public IReadOnlyList<string> Extras { get; init; } = [];

    public Limits Limits { get; init; } = new();
}
