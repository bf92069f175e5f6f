using System.Text;
using SvStream.Formats;
using SvStream.Formats.Mapping;
using SvStream.Formats.Values;

namespace SvStream.Settings;

/// <summary>The settings behind <see cref="ReadSettings"/>.</summary>
internal static class InputOptions
{
    public static readonly Setting<IReadOnlyList<string>> Symbols = new("symbols", [], Parse.List(Parse.Text),
        "Keep only these symbols, or these columns of a wide file.")
    { Flag = "--symbols", Placeholder = "A,B", DefaultText = "all" };

    private static readonly ListSetting<FieldMap> Map = new("map", FieldMap.Parse,
        "Which field has which role, where the names do not say. The roles are symbol, time, price, bid, ask, open, "
        + "high, low and size; a field is a header name, a position from 1, or a dotted JSON path.")
    { Flag = "--map", Placeholder = "ROLE=FIELD,…" };

    private static readonly ListSetting<Condition> Where = new("where", Condition.Parse,
        "Keep only the records whose field has this value. Repeat it for more fields, or for more values of one.")
    { Flag = "--where", Placeholder = "FIELD=VALUE" };

    private static readonly Setting<TimeFormat?> Times = new("timeFormat", null, TimeFormat.Parse,
        "A .NET date pattern such as dd/MM/yyyy, for times that the input leaves ambiguous; or excel, epoch-s, "
        + "epoch-ms, epoch-us or epoch-ns.")
    { Flag = "--time-format", Placeholder = "PATTERN" };

    private static readonly Setting<DecimalMark?> Decimal = new("decimal", null, ParseMark,
        "The decimal mark, for numbers such as 1,234 that the input leaves ambiguous.")
    { Flag = "--decimal", Placeholder = "point|comma" };

    private static readonly Setting<Encoding?> CodePage = new("encoding", null, ParseEncoding,
        "The code page of a file that is not Unicode, such as windows-1251 or shift_jis.")
    { Flag = "--encoding", Placeholder = "NAME" };

    private static readonly Setting<string?> Sheet = new("sheet", null, Parse.Text, "The sheet of a workbook to read.")
    { Flag = "--sheet", Placeholder = "NAME" };

    /// <summary>Those that apply to a topic's messages.</summary>
    public static IReadOnlyList<Setting> Feed { get; } = [Map, Where, Symbols, Times, Decimal];

    public static IReadOnlyList<Setting> All { get; } = [.. Feed, CodePage, Sheet];

    public static ReadSettings Read(SettingValues values) => new()
    {
        Map = values.Get(Map).Aggregate(FieldMap.Empty, (earlier, later) => earlier.With(later)),
        Where = values.Get(Where),
        Symbols = [.. values.Get(Symbols).Distinct()],
        TimeFormat = values.Get(Times),
        DecimalMark = values.Get(Decimal),
        Encoding = values.Get(CodePage),
        Sheet = values.Get(Sheet),
        TimeZone = values.Get(EngineOptions.TimeZone),
        ZonesBySymbol = values.OverriddenSymbols
            .ToDictionary(symbol => symbol, symbol => values.For(symbol).Get(EngineOptions.TimeZone)),
        Returns = values.Get(EngineOptions.Returns),
        Bar = values.Get(EngineOptions.Bar),
        Limits = LimitOptions.Read(values),
    };

    private static DecimalMark? ParseMark(string text) => text switch
    {
        "." => DecimalMark.Point,
        "," => DecimalMark.Comma,
        _ => Parse.Choice<DecimalMark>(text),
    };

    private static Encoding ParseEncoding(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new FormatException("expected a code page such as utf-8, windows-1252, gbk or shift_jis", error);
        }
    }
}
