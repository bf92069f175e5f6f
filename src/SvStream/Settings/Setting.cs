using System.Collections;
using System.Globalization;
using System.Text.Json;
using SvStream.Engine.Settings;

namespace SvStream.Settings;

/// <summary>
/// Something that a user can set, declared once for the file, the environment, the flags and the help.
/// </summary>
internal abstract class Setting(string key, string help)
{
    public const string VariablePrefix = "SVSTREAM_";

    /// <summary>The name in the file, in camel case. A dot nests it, as in <c>limits.depth</c>.</summary>
    public string Key => key;

    /// <summary>Such as <c>SVSTREAM_LIMITS_MESSAGE_BYTES</c> for the key <c>limits.messageBytes</c>.</summary>
    public string Variable { get; } =
        VariablePrefix + string.Join('_', key.Split('.').Select(JsonNamingPolicy.SnakeCaseUpper.ConvertName));

    /// <summary>A sentence or two, without the default.</summary>
    public string Help => help;

    /// <summary>Such as <c>--refit-every</c>; null if only the file and the environment can set it.</summary>
    public string? Flag { get; init; }

    /// <summary>What stands for the value in the help.</summary>
    public string Placeholder { get; init; } = "VALUE";

    /// <summary>The default as a user would write it; empty if there is none.</summary>
    public string DefaultText { get; init; } = "";

    /// <summary>Whether the file may override it for one symbol.</summary>
    public bool BySymbol { get; init; }

    /// <summary>Whether its value must stay out of messages.</summary>
    public bool Secret { get; init; }

    /// <summary>Whether the flag stands alone, without a value.</summary>
    public bool IsSwitch => this is Setting<bool>;

    /// <summary>
    /// Whether it holds several values, each from one use of the flag or one element of a JSON array.
    /// </summary>
    public virtual bool Repeats => false;

    /// <summary>Reads the texts that one source gave. An error names <paramref name="place"/>.</summary>
    public abstract object? Read(IReadOnlyList<string> texts, string place);

    /// <summary>What holds when a stronger source gives a value as well.</summary>
    public virtual object? Merge(object? weaker, object? stronger) => stronger;

    protected TValue ReadOne<TValue>(Func<string, TValue> parse, string text, string place)
    {
        const int LongestQuote = 80;
        try
        {
            return parse(text);
        }
        catch (FormatException error)
        {
            var quote = text.Length > LongestQuote ? $"{text[..LongestQuote]}…" : text;
            throw new UsageException($"{place}{(Secret ? "" : $" is '{quote}'")}: {error.Message}", error);
        }
    }
}

/// <summary>A setting with one value.</summary>
internal class Setting<T> : Setting
{
    private readonly Func<string, T> _parse;

    /// <param name="key">The name in the file.</param>
    /// <param name="fallback">The default.</param>
    /// <param name="parse">
    /// Throws a <see cref="FormatException"/> that says what it expected. See <see cref="Parse"/>.
    /// </param>
    /// <param name="help">A sentence or two.</param>
    public Setting(string key, T fallback, Func<string, T> parse, string help)
        : base(key, help)
    {
        _parse = parse;
        Default = fallback;
        DefaultText = Spell(fallback);
    }

    public T Default { get; }

    /// <summary>Of a flag that is given twice, the last use counts.</summary>
    public override object? Read(IReadOnlyList<string> texts, string place) => ReadOne(_parse, texts[^1], place);

    private static string Spell(object? value) => value switch
    {
        null => "",
        string text => text,
        bool on => on ? "true" : "false",
        TimeSpan span => BarSize.Spell(span),
        TimeZoneInfo zone => zone.Id,
        Enum choice => Parse.NameOf(choice),
        IEnumerable items => string.Join(',', items.Cast<object>().Select(Spell)),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}

/// <summary>A setting whose flag may be repeated. In a variable, white space parts the values.</summary>
internal sealed class ListSetting<T>(string key, Func<string, T> parse, string help)
    : Setting<IReadOnlyList<T>>(key, [], text => [parse(text)], help)
{
    public override bool Repeats => true;

    public override object? Read(IReadOnlyList<string> texts, string place) =>
        texts.SelectMany(text => (IReadOnlyList<T>)base.Read([text], place)!).ToArray();
}

/// <summary>
/// Any number of <c>name=value</c> pairs, merged by name across sources. The file gives an object. Each pair has a
/// variable of its own: for the key <c>kafka</c>, SVSTREAM_KAFKA_SASL_PASSWORD sets <c>sasl.password</c>.
/// </summary>
internal sealed class PairsSetting(string key, string help)
    : Setting<IReadOnlyDictionary<string, string>>(key, new Dictionary<string, string>(), ReadPair, help)
{
    public override bool Repeats => true;

    public override object? Read(IReadOnlyList<string> texts, string place) =>
        texts.Select(text => base.Read([text], place)).Aggregate((object?)Default, Merge);

    public override object? Merge(object? weaker, object? stronger)
    {
        var pairs = new Dictionary<string, string>((IReadOnlyDictionary<string, string>)weaker!);
        foreach (var (name, value) in (IReadOnlyDictionary<string, string>)stronger!)
        {
            pairs[name] = value;
        }

        return pairs;
    }

    private static Dictionary<string, string> ReadPair(string text) =>
        text.Split('=', 2) is [{ Length: > 0 } name, var value]
            ? new() { [name.Trim()] = value }
            : throw new FormatException("expected name=value");
}
