using System.Text.Json;
using SvStream.Engine.Records;
using SvStream.Formats.Writing;

namespace SvStream.Notifications;

/// <summary>Version 2 of Alertmanager's API.</summary>
internal static class Alertmanager
{
    private const string Route = "/api/v2/alerts";
    private const int BatchSize = 64;

    /// <param name="address">Alertmanager's root, or the route itself.</param>
    /// <param name="pageOf">The address of a symbol's page.</param>
    public static Receiver At(Uri address, Func<string, Uri> pageOf)
    {
        var route = new UriBuilder(address) { Path = address.AbsolutePath.Replace(Route, "").TrimEnd('/') + Route };
        return new Receiver("alertmanager", route.Uri, BatchSize, WriteAll) { Forgets = true };

        void WriteAll(IReadOnlyList<Alert> alerts, Utf8JsonWriter json)
        {
            json.WriteStartArray();
            foreach (var alert in alerts)
            {
                Write(alert, pageOf(alert.Symbol), json);
            }

            json.WriteEndArray();
        }
    }

    private static void Write(Alert alert, Uri page, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteStartObject("labels");
        json.WriteString("alertname", $"SvStream{alert.Kind}");
        json.WriteString("symbol", alert.Symbol);
        json.WriteString("kind", RecordNames.Of(alert.Kind));
        json.WriteString("severity", "warning");

        // As a label, the id keeps the repeated end of an old episode from resolving a new one.
        json.WriteString("id", alert.Id);
        json.WriteEndObject();
        json.WriteStartObject("annotations");
        json.WriteString("summary", alert.Message);
        json.WriteString("record", RecordJson.ToText(alert));
        json.WriteEndObject();
        json.WriteString("generatorURL", page.AbsoluteUri);

        // Alertmanager compares times with its own clock, so it gets no market time, and stamps a start itself.
        if (alert.State == AlertState.Resolved)
        {
            json.WriteString("endsAt", DateTime.UtcNow);
        }

        json.WriteEndObject();
    }
}
