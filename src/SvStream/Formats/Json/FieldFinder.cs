using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using SvStream.Engine.Records;
using SvStream.Formats.Mapping;

namespace SvStream.Formats.Json;

/// <summary>Walks a JSON message once, and keeps the values that a mapping wants.</summary>
internal sealed partial class FieldFinder(JsonMapping mapping, int maxDepth)
{
    /// <summary>Bounds the recursion, however far the limit on depth is raised. No tick lies deeper.</summary>
    private const int MaxSearchDepth = 32;

    private const int RanksPerLevel = 1000;

    private readonly bool _recognises = mapping.Recognises;

    public JsonReaderOptions Options { get; } = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = Math.Min(maxDepth, int.MaxValue - 1) + 1,
    };

    public FoundFields Found { get; } = new();

    /// <summary>Puts quotes around NaN and Infinity, which Python writes though JSON lacks them.</summary>
    /// <returns>The mended message, or null if it has none.</returns>
    public static byte[]? QuoteNonFinite(ReadOnlySpan<byte> message)
    {
        if (message.IndexOf("NaN"u8) < 0 && message.IndexOf("Infinity"u8) < 0)
        {
            return null;
        }

        var text = StringOrNonFinite().Replace(
            Encoding.Latin1.GetString(message),
            match => match.ValueSpan[0] == '"' ? match.Value : $"\"{match.Value}\"");
        return text.Length == message.Length ? null : Encoding.Latin1.GetBytes(text);
    }

    /// <returns>Why the message cannot be read, or null.</returns>
    public Flaw? Search(ReadOnlySpan<byte> message)
    {
        Found.Clear();
        var reader = new Utf8JsonReader(message, Options);
        try
        {
            reader.Read();
            var next = reader;
            if (reader.TokenType == JsonTokenType.StartArray && next.Read() && IsContainer(next))
            {
                SearchElements(ref reader, mapping.Paths.Each ?? mapping.Paths, _recognises, 0);
            }
            else if (IsContainer(reader))
            {
                SearchValue(ref reader, mapping.Paths, _recognises && reader.TokenType == JsonTokenType.StartObject, 0);
            }
            else if (mapping.WholeMessage >= 0)
            {
                Found.Add(0, mapping.WholeMessage, 0, default, reader);
            }
            else
            {
                return Flaw.Malformed("the message is not a JSON object or array");
            }

            // This throws if anything follows the value.
            reader.Read();
            return null;
        }
        catch (InvalidDataException)
        {
            return new Flaw(
                RejectReason.Limit,
                $"the JSON is nested deeper than the limit of {maxDepth} (limits.depth)");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return Flaw.Malformed($"the text is not valid JSON after byte {reader.BytesConsumed}");
        }
    }

    private static bool IsContainer(in Utf8JsonReader reader) =>
        reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray;

    [GeneratedRegex("""
        "(?>[^"\\]+|\\.)*"?|NaN|-?Infinity
        """)]
    private static partial Regex StringOrNonFinite();

    private void SearchValue(ref Utf8JsonReader reader, FieldPaths? paths, bool recognise, int scope)
    {
        foreach (var column in paths?.Columns ?? [])
        {
            Found.Add(scope, column, int.MinValue, default, reader);
        }

        if (!IsContainer(reader))
        {
            return;
        }

        CheckDepth(reader);
        if ((paths is null && !recognise) || reader.CurrentDepth >= MaxSearchDepth)
        {
            Skip(ref reader);
        }
        else if (reader.TokenType == JsonTokenType.StartObject)
        {
            SearchObject(ref reader, paths, recognise, scope);
        }
        else if (paths is { HasPositions: true })
        {
            for (var position = 1; reader.Read() && reader.TokenType != JsonTokenType.EndArray; position++)
            {
                SearchValue(ref reader, paths.At(position), false, scope);
            }
        }
        else if (recognise || paths is { HasKeys: true } or { Each: not null })
        {
            SearchElements(ref reader, paths?.Each ?? paths, recognise, scope);
        }
        else
        {
            Skip(ref reader);
        }
    }

    private void SearchElements(ref Utf8JsonReader reader, FieldPaths? paths, bool recognise, int scope)
    {
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            SearchValue(ref reader, paths, recognise, Found.OpenScope(scope));
        }
    }

    private void SearchObject(ref Utf8JsonReader reader, FieldPaths? paths, bool recognise, int scope)
    {
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var key = reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(reader.GetString()!) : reader.ValueSpan;
            var start = (int)reader.TokenStartIndex + 1;
            var place = start..(start + reader.ValueSpan.Length);
            reader.Read();
            var isEnvelope = recognise && IsContainer(reader) && JsonMapping.IsEnvelope(key);
            if (recognise && !isEnvelope && mapping.MeaningOf(key) is { } meaning)
            {
                Found.Add(scope, (int)meaning.Role, reader.CurrentDepth * RanksPerLevel + meaning.Rank, place, reader);
            }

            SearchValue(ref reader, paths?.At(key), isEnvelope, scope);
        }
    }

    private void Skip(ref Utf8JsonReader reader)
    {
        for (var depth = reader.CurrentDepth; reader.Read() && reader.CurrentDepth > depth;)
        {
            CheckDepth(reader);
        }
    }

    private void CheckDepth(in Utf8JsonReader reader)
    {
        if (reader.CurrentDepth >= maxDepth && IsContainer(reader))
        {
            throw new InvalidDataException();
        }
    }
}
