using System.Text;
using System.Text.Json;
using SvStream.Engine.Settings;
using SvStream.Formats.Layouts;
using SvStream.Formats.Mapping;

namespace SvStream.Formats.Json;

/// <summary>The first messages of a JSON file.</summary>
internal sealed class JsonSample
{
    private const int MaxMessages = 500;
    private const int MaxBytes = 1 << 19;
    private const int MaxPaths = 1000;

    private readonly List<byte[]> _messages = [];
    private readonly int _maxDepth;

    /// <exception cref="UsageException">None of them is JSON within the limits.</exception>
    public JsonSample(IFrames frames, Limits limits)
    {
        _maxDepth = limits.Depth;
        var check = new JsonMessage(new JsonMapping([""], new Layout { Series = [] }), _maxDepth);
        string? firstFlaw = null;
        for (var (count, bytes) = (0, 0L); count < MaxMessages && bytes < MaxBytes && frames.MoveNext(); count++)
        {
            if ((frames.Flaw ?? check.Load(frames.Text, default)) is { } flaw)
            {
                firstFlaw ??= $"line {frames.Line}: {flaw.Message}";
                continue;
            }

            _messages.Add(FieldFinder.QuoteNonFinite(frames.Text) ?? frames.Text.ToArray());
            bytes += frames.Text.Length;
        }

        if (_messages.Count == 0)
        {
            throw new UsageException(firstFlaw ?? "it holds no records");
        }
    }

    /// <summary>For each column of the mapping, the key that first fills it, or null.</summary>
    public string?[] KeysUnder(JsonMapping mapping)
    {
        var keys = new string?[mapping.Width];
        foreach (var (message, text) in Rows(mapping).Where(each => mapping.Layout.Keeps(each.Message.Row)))
        {
            for (var column = 0; column < keys.Length; column++)
            {
                var found = message.Columns[column];
                var isPlain = !message.Row[column].IsEmpty && found.Kind > JsonTokenType.EndArray;
                keys[column] ??= isPlain ? Encoding.UTF8.GetString(text[found.Key]) : null;
            }
        }

        return keys;
    }

    /// <summary>The messages as a table, with a column for each path that leads to a plain value.</summary>
    public Column[] Flatten(CellSorter sorter)
    {
        var words = new Dictionary<string, string>();
        var options = new JsonDocumentOptions
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = _maxDepth,
        };
        foreach (var message in _messages)
        {
            using var document = JsonDocument.Parse(message, options);
            var root = document.RootElement;
            foreach (var element in IsBatch(root) ? [.. root.EnumerateArray()] : new[] { root })
            {
                Collect(element, "", "", words);
            }
        }

        List<string> paths = [.. words.Keys];
        var all = new Layout { Series = [.. paths.Select((_, column) => new Series { Price = column })] };
        var rows = Rows(new JsonMapping(paths, all))
            .Take(MaxMessages)
            .Select(each => sorter.Sort(each.Message.Row))
            .ToList();
        Column Gather(string path, int index)
        {
            Cell[] cells = [.. rows.Select(row => index < row.Length ? row[index] : Cell.Empty)];

            // A number beside a document's array, such as a cursor called "last", shows in each row but is no series.
            var isBeside = _messages.Count == 1 && cells is [{ Kind: CellKind.Number }, _, _, ..]
                && !path.Contains('*') && cells.Distinct().Count() == 1 && paths.Exists(other => other.Contains('*'));
            return new Column(index, path, isBeside ? [.. cells.Select(_ => Cell.Empty)] : cells)
            {
                Word = isBeside ? "" : words[path],
            };
        }

        // Many keys or positions that are numbers or dates, in one document, stand for what should be records.
        var numbered = paths.Count(path =>
            path.Split('.').Any(step => step is [>= '0' and <= '9', >= '0' and <= '9', ..]));
        return _messages.Count == 1 && numbered >= 8
            ? throw new UsageException(
                "it holds its values as columns or under their dates, not as one record for each "
                    + "tick; save it as CSV or as an array of records")
            : [.. paths.Select(Gather)];
    }

    private static bool IsBatch(JsonElement value) => value.ValueKind == JsonValueKind.Array
        && value.GetArrayLength() > 0 && value[0].ValueKind is JsonValueKind.Object or JsonValueKind.Array;

    private static void Collect(JsonElement value, string path, string word, Dictionary<string, string> words)
    {
        string Step(object step) => path is "" ? $"{step}" : $"{path}.{step}";
        if (words.Count >= MaxPaths)
        {
            return;
        }

        if (value.ValueKind == JsonValueKind.Object)
        {
            foreach (var property in value.EnumerateObject())
            {
                var key = Encoding.UTF8.GetString(
                    System.Runtime.InteropServices.JsonMarshal.GetRawUtf8PropertyName(property));
                Collect(property.Value, Step(key), key, words);
            }
        }
        else if (value.ValueKind == JsonValueKind.Array)
        {
            var isBatch = IsBatch(value);
            foreach (var (index, element) in value.EnumerateArray().Take(32).Index())
            {
                Collect(
                    element,
                    !isBatch ? Step(index + 1)
                        : element.ValueKind == JsonValueKind.Array ? Step("*")
                        : path,
                    "",
                    words);
            }
        }
        else
        {
            words.TryAdd(path, word);
        }
    }

    private IEnumerable<(JsonMessage Message, byte[] Text)> Rows(JsonMapping mapping)
    {
        var message = new JsonMessage(mapping, _maxDepth) { SymbolMayBeNumber = true, ReusesShapes = false };
        foreach (var text in _messages)
        {
            message.Load(text, default);
            while (message.MoveNext())
            {
                yield return (message, text);
            }
        }
    }
}
