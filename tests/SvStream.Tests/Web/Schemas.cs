using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace SvStream.Tests.Web;

/// <summary>Checks JSON against the published schemas, made strict: a field that they lack is a failure.</summary>
internal static class Schemas
{
    private static readonly EvaluationOptions Options = new()
    {
        OutputFormat = OutputFormat.List,
        RequireFormatValidation = true,
    };

    public static void Check(string record, params IReadOnlyCollection<JsonElement> values) =>
        Check(JsonNode.Parse(File.ReadAllText(Checkout.PathOf($"schemas/{record}.json")))!, values);

    /// <summary>Checks against a schema that may refer to the components of an OpenAPI description.</summary>
    public static void Check(JsonElement description, string schema, params IReadOnlyCollection<JsonElement> values)
    {
        var components = description.GetProperty("components").GetProperty("schemas").GetRawText();
        var whole = $$"""{"allOf": [{{schema}}], "$defs": {{components}} }""";
        Check(JsonNode.Parse(whole.Replace("#/components/schemas/", "#/$defs/"))!, values);
    }

    private static void Check(JsonNode schema, IReadOnlyCollection<JsonElement> values)
    {
        Close(schema);
        var options = new BuildOptions { Dialect = Dialect.Draft202012, SchemaRegistry = new() };
        var strict = JsonSchema.FromText(schema.ToJsonString(), options);
        Assert.NotEmpty(values);
        foreach (var value in values)
        {
            if (strict.Evaluate(value, Options) is { IsValid: false } result)
            {
                var errors = result.Details!.Where(detail => detail.Errors is not null)
                    .Select(detail => $"{detail.InstanceLocation}: {string.Join(' ', detail.Errors!.Values)}");
                Assert.Fail($"{string.Join('\n', errors)}\nin {value}");
            }
        }
    }

    private static void Close(JsonNode? node)
    {
        if (node is JsonObject members)
        {
            members.Select(member => member.Value).ToList().ForEach(Close);
            if (members.ContainsKey("properties"))
            {
                members.TryAdd("additionalProperties", false);
            }
        }
        else if (node is JsonArray items)
        {
            items.ToList().ForEach(Close);
        }
    }
}
