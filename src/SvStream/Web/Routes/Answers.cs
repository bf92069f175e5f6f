using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using SvStream.Formats.Writing;

namespace SvStream.Web.Routes;

/// <summary>Reads the query of a request, and writes JSON in answer.</summary>
internal static class Answers
{
    /// <summary>Bytes that are written between waits for the reader, which bounds what a slow one costs.</summary>
    public const int Chunk = 32 * 1024;

    public static async Task AnswerAsync(this HttpContext context, Action<Utf8JsonWriter> write)
    {
        await using var json = Open(context);
        write(json);
    }

    public static async Task AnswerEachAsync<T>(
        this HttpContext context, IEnumerable<T> items, Action<T, Utf8JsonWriter> write)
    {
        await using var json = Open(context);
        json.WriteStartArray();
        long flushed = 0;
        foreach (var item in items)
        {
            write(item, json);
            if (json.BytesCommitted - flushed > Chunk)
            {
                json.Flush();
                flushed = json.BytesCommitted;
                await context.Response.BodyWriter.FlushAsync(context.RequestAborted);
            }
        }

        json.WriteEndArray();
    }

    /// <summary>Answers with a problem in the form of RFC 9457.</summary>
    public static Task RefuseAsync(this HttpContext context, int status, string detail)
    {
        context.Response.StatusCode = status;
        context.Response.ContentType = "application/problem+json";
        return context.AnswerAsync(json =>
        {
            json.WriteStartObject();
            json.WriteNumber("status", status);
            json.WriteString("detail", detail);
            json.WriteEndObject();
        });
    }

    /// <summary>Tags the answer with its version, and makes it a 304 if the reader has that one already.</summary>
    public static bool IsCached(this HttpContext context, string version)
    {
        var tag = $"\"{version}\"";
        context.Response.Headers.ETag = tag;
        var cached = context.Request.Headers.IfNoneMatch == tag;
        context.Response.StatusCode = cached ? StatusCodes.Status304NotModified : StatusCodes.Status200OK;
        return cached;
    }

    public static void WriteArray<T>(
        this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T, Utf8JsonWriter> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item, json);
        }

        json.WriteEndArray();
    }

    /// <summary>Writes a single-precision number in its few digits, or null for NaN.</summary>
    public static void WriteSingle(float value, Utf8JsonWriter json)
    {
        if (float.IsFinite(value))
        {
            json.WriteNumberValue(value);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    public static string? Parameter(this HttpRequest request, string name) =>
        request.Query[name] is [.., { Length: > 0 } last] ? last : null;

    /// <exception cref="BadHttpRequestException">The parameter is no such number.</exception>
    public static int Whole(this HttpRequest request, string name, int fallback) => request.Parameter(name) switch
    {
        null => fallback,
        var text when int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value) => value,
        _ => throw new BadHttpRequestException($"{name} must be a whole number from 0 to {int.MaxValue}"),
    };

    /// <exception cref="BadHttpRequestException">The text is none of the choices.</exception>
    public static string OneOf(string name, string text, IEnumerable<string> choices) => choices.Contains(text)
        ? text
        : throw new BadHttpRequestException($"{name} must be one of {string.Join(", ", choices)}");

    private static Utf8JsonWriter Open(HttpContext context)
    {
        context.Response.ContentType ??= "application/json; charset=utf-8";
        return new Utf8JsonWriter(context.Response.BodyWriter, RecordJson.Options);
    }
}
