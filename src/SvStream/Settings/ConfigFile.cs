using System.Text.Json;

namespace SvStream.Settings;

/// <summary>The JSON file of settings: <c>{"v": 1, "bar": "5m", "overrides": {"SPY": {"window": 4000}}}</c>.</summary>
internal sealed class ConfigFile
{
    private const int Version = 1;
    private const string OverridesKey = "overrides";

    private readonly string? _path;
    private readonly IReadOnlyList<Setting> _table;

    /// <summary>Reads and checks the file. Without a path it holds nothing.</summary>
    public ConfigFile(string? path, IReadOnlyList<Setting> table)
    {
        _path = path;
        _table = table;
        if (path is null)
        {
            return;
        }

        try
        {
            var options =
                new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
            using var document = JsonDocument.Parse(UserFiles.ReadText(path), options);
            ReadRoot(document.RootElement);
        }
        catch (JsonException error)
        {
            // The parser's own message may quote the text, and so a secret.
            throw Wrong($"not valid JSON at line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}");
        }
        catch (InvalidOperationException)
        {
            throw Wrong("a string is not valid Unicode");
        }
    }

    public Dictionary<Setting, object?> Values { get; } = [];

    public Dictionary<string, Dictionary<Setting, object?>> Overrides { get; } = [];

    private void ReadRoot(JsonElement root)
    {
        var members = Members(root, "the file");
        if (root.TryGetProperty("v", out var version) && version.GetRawText() != $"{Version}")
        {
            throw Wrong($"\"v\" is {version.GetRawText()}, but this svstream reads version {Version}");
        }

        foreach (var member in members.Where(member => member.Name is not ("v" or OverridesKey)))
        {
            ReadMember(member.Name, member.Value, Values, null);
        }

        var symbols = root.TryGetProperty(OverridesKey, out var overrides) ? Members(overrides, OverridesKey) : [];
        foreach (var symbol in symbols)
        {
            var values = Overrides[symbol.Name] = [];
            foreach (var member in Members(symbol.Value, $"{OverridesKey}.{symbol.Name}"))
            {
                ReadMember(member.Name, member.Value, values, symbol.Name);
            }
        }
    }

    private void ReadMember(string key, JsonElement value, Dictionary<Setting, object?> values, string? symbol)
    {
        var place = symbol is null ? key : $"{OverridesKey}.{symbol}.{key}";
        if (_table.FirstOrDefault(setting => setting.Key == key) is { } setting)
        {
            if (symbol is not null && !setting.BySymbol)
            {
                throw Wrong($"{place}: {key} holds for all symbols, so it belongs at the top of the file");
            }

            if (value.ValueKind != JsonValueKind.Null
                && !values.TryAdd(setting, setting.Read(Texts(setting, value, place), $"{_path}: {place}")))
            {
                throw Wrong($"{place} is given twice");
            }
        }
        else if (_table.Any(setting => setting.Key.StartsWith($"{key}.", StringComparison.Ordinal)))
        {
            foreach (var member in Members(value, place))
            {
                ReadMember($"{key}.{member.Name}", member.Value, values, symbol);
            }
        }
        else
        {
            var keys = _table.SelectMany(setting => new[] { setting.Key, setting.Key.Split('.')[0] });
            throw Wrong($"{place} is not a setting{Spelling.Hint(key, keys.Append(OverridesKey))}");
        }
    }

    /// <summary>The value as it would be written after the flag.</summary>
    private string[] Texts(Setting setting, JsonElement value, string place)
    {
        if (value.ValueKind == JsonValueKind.Object && setting.Key == "symbols")
        {
            throw Wrong($"{place} lists the symbols to keep; settings by symbol go under \"{OverridesKey}\"");
        }

        string[] texts = value.ValueKind switch
        {
            JsonValueKind.Array => [.. value.EnumerateArray().Select(Scalar)],
            JsonValueKind.Object => [.. Members(value, place).Select(pair => $"{pair.Name}={Listed(pair.Value)}")],
            _ => [Scalar(value)],
        };
        return setting.Repeats ? texts : [string.Join(',', texts)];

        string Listed(JsonElement item) =>
            item.ValueKind == JsonValueKind.Array
                ? string.Join(',', item.EnumerateArray().Select(Scalar))
                : Scalar(item);

        string Scalar(JsonElement item) => item.ValueKind switch
        {
            JsonValueKind.String => item.GetString()!,
            JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => item.GetRawText(),
            _ => throw Wrong($"{place} may hold only strings, numbers, true and false"),
        };
    }

    private List<JsonProperty> Members(JsonElement value, string place)
    {
        if (value.ValueKind != JsonValueKind.Object)
        {
            throw Wrong($"{place} must be a JSON object");
        }

        var members = value.EnumerateObject().ToList();
        var seen = new HashSet<string>();
        return members.Select(member => member.Name).FirstOrDefault(name => !seen.Add(name)) is { } twice
            ? throw Wrong($"{twice} is given twice in {place}")
            : members;
    }

    private UsageException Wrong(string cause) => new($"{_path}: {cause}");
}
