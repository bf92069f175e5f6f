using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace SvStream.Web.Routes;

/// <summary>The files inside the executable: the dashboard, and the API's description.</summary>
internal static class Assets
{
    private const string Dashboard = "dashboard/";
    private const string Schemas = "schemas/";

    private static readonly Dictionary<string, string> MediaTypes = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".json"] = "application/json; charset=utf-8",
        [".svg"] = "image/svg+xml",
    };

    public static void Map(IEndpointRouteBuilder routes)
    {
        foreach (var name in NamesUnder(Dashboard))
        {
            var file = name[Dashboard.Length..].Replace('\\', '/');
            Map(routes, file == "index.html" ? "/" : $"/assets/{file}", Path.GetExtension(file), Read(name));
        }

        Map(routes, "/openapi/v1.json", ".json", Describe());
    }

    private static void Map(IEndpointRouteBuilder routes, string path, string extension, byte[] content)
    {
        var version = Convert.ToHexStringLower(SHA256.HashData(content), 0, 8);
        routes.MapGet(path, async context =>
        {
            if (!context.IsCached(version))
            {
                context.Response.ContentType = MediaTypes.GetValueOrDefault(extension, "text/plain; charset=utf-8");
                context.Response.ContentLength = content.Length;
                await context.Response.Body.WriteAsync(content, context.RequestAborted);
            }
        });
    }

    /// <summary>The description, with the records' own schemas as components so that they cannot differ.</summary>
    private static byte[] Describe()
    {
        var description = JsonNode.Parse(Read("openapi.json"))!;
        foreach (var name in NamesUnder(Schemas))
        {
            var schema = JsonNode.Parse(Read(name))!.AsObject();
            schema.Remove("$schema");
            description["components"]!["schemas"]![(string)schema["title"]!] = schema;
        }

        return JsonSerializer.SerializeToUtf8Bytes(description);
    }

    private static IEnumerable<string> NamesUnder(string folder) => typeof(Assets).Assembly
        .GetManifestResourceNames()
        .Where(name => name.StartsWith(folder, StringComparison.Ordinal));

    private static byte[] Read(string name)
    {
        using var stream = typeof(Assets).Assembly.GetManifestResourceStream(name)!;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        return content;
    }
}
