using System.Text;
using System.Text.Json;
using SvFilter;
using SvStream.Formats.Writing;

namespace SvStream.Settings;

/// <summary>The models in a file that <c>fit --format json</c> wrote: one record, or one for each symbol.</summary>
internal sealed class ParameterFile
{
    private readonly Dictionary<string, Model> _bySymbol = [];
    private readonly List<JointParameters> _joint = [];
    private Model? _forOthers;

    /// <summary>The symbols that have a model of their own.</summary>
    public IEnumerable<string> Symbols => _bySymbol.Keys;

    public static ParameterFile Read(string path)
    {
        var file = new ParameterFile();
        var options = new JsonReaderOptions
        {
            AllowMultipleValues = true,
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
        };
        var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(UserFiles.ReadText(path)), options);
        var count = 0;
        try
        {
            while (reader.Read())
            {
                var value = JsonElement.ParseValue(ref reader);
                JsonElement[] records = value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [value];
                foreach (var record in records)
                {
                    count++;
                    file.Add(record);
                }
            }
        }
        catch (JsonException error)
        {
            throw new UsageException(
                $"{path}: not valid JSON at line {error.LineNumber + 1}; fit --format json writes it");
        }
        catch (Exception error) when (error is FormatException or ArgumentException or InvalidOperationException)
        {
            throw new UsageException($"{path}, record {count}: {error.Message}", error);
        }

        if (count == 0)
        {
            throw new UsageException($"{path} holds no fit");
        }

        // A lone fit serves every symbol, whichever it was made from.
        if (count == 1 && file._joint.Count == 0)
        {
            file._forOthers ??= file._bySymbol.Values.Single();
            file._bySymbol.Clear();
        }

        return file;
    }

    /// <summary>The symbol's model, or else the one that names no symbol, or else null.</summary>
    public Model? For(string? symbol) =>
        symbol is not null && _bySymbol.TryGetValue(symbol, out var own) ? own : _forOthers;

    /// <summary>The models of several symbols.</summary>
    public IReadOnlyList<JointParameters> Joint => _joint;

    private static (string Name, JsonElement Values) Open(JsonElement record)
    {
        if (record.ValueKind != JsonValueKind.Object
            || !record.TryGetProperty("model", out var name) || name.ValueKind != JsonValueKind.String
            || !record.TryGetProperty("parameters", out var values) || values.ValueKind != JsonValueKind.Object)
        {
            throw new FormatException("""expected {"model": "t", "parameters": {"mu": …}}""");
        }

        if (record.TryGetProperty("v", out var version) && version.GetRawText() != $"{RecordJson.Version}")
        {
            throw new FormatException(
                $"\"v\" is {version.GetRawText()}, but this svstream reads version {RecordJson.Version}");
        }

        return (name.GetString()!, values);
    }

    private static Model ModelOf(string name, JsonElement values)
    {
        return Model.Create(ModelParts.Parse(name), values.EnumerateObject().Select(pair =>
            pair.Value.ValueKind == JsonValueKind.Number
                ? KeyValuePair.Create(pair.Name, pair.Value.GetDouble())
                : throw new FormatException($"{pair.Name} must be a number")));
    }

    private void Add(JsonElement record)
    {
        var (name, values) = Open(record);
        if (ModelOptions.IsJoint(name))
        {
            _joint.Add(JointParameters.Read(name, values, record));
            return;
        }

        var model = ModelOf(name, values);
        if (record.TryGetProperty("symbol", out var symbol) && symbol.ValueKind == JsonValueKind.String)
        {
            if (!_bySymbol.TryAdd(symbol.GetString()!, model))
            {
                throw new FormatException($"{symbol.GetString()} has a fit already; keep only the line to use");
            }
        }
        else
        {
            _forOthers = _forOthers is null ? model : throw new FormatException("a second fit must name its symbol");
        }
    }
}
