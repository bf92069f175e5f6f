using System.Globalization;
using System.Net;
using Serilog.Events;
using SvStream.Hosting;
using SvStream.Notifications;

namespace SvStream.Settings;

/// <summary>The settings behind <see cref="ServiceSettings"/>.</summary>
internal static class ServiceOptions
{
    private static readonly ServiceSettings Defaults = new();

    public static readonly Setting<LogEventLevel> LogLevel = new("logLevel", LogEventLevel.Information,
        text => text == "info" ? LogEventLevel.Information : Parse.Choice<LogEventLevel>(text),
        "The least level that is logged: debug, information, warning or error.")
    { Flag = "--log-level", Placeholder = "LEVEL" };

    private static readonly Setting<IPEndPoint> Http = new("http", Defaults.Http, ReadEndpoint,
        "Where the dashboard, API and metrics listen. Port 0 takes a free one.")
    { Flag = "--http", Placeholder = "HOST:PORT" };

    private static readonly Setting<string?> Token = new("token", null, ReadToken,
        "Guards every route but /healthz and /readyz. Prefer SVSTREAM_TOKEN, as other users can see a flag.")
    { Flag = "--token", Placeholder = "TOKEN", Secret = true };

    private static readonly Setting<Uri?> PublicUrl = new("publicUrl", null, ReadUrl,
        "The dashboard's address as people reach it, for the links in alerts.")
    { Flag = "--public-url", Placeholder = "URL" };

    private static readonly ListSetting<Uri> Alertmanagers = new("alertmanager", ReadUrl,
        "An Alertmanager that gets the alerts. Repeat it for each member of a cluster.")
    { Flag = "--alertmanager", Placeholder = "URL", Secret = true };

    private static readonly ListSetting<Uri> Webhooks = new("webhook", ReadUrl,
        "An address to which each alert is posted. May be repeated.")
    { Flag = "--webhook", Placeholder = "URL", Secret = true };

    private static readonly Setting<WebhookFormat> Format = new("webhookFormat", Defaults.WebhookFormat,
        Parse.Choice<WebhookFormat>, "json posts the alert record and slack a message; auto knows Slack's own host.")
    { Flag = "--webhook-format", Placeholder = "FORMAT" };

    public static IReadOnlyList<Setting> All { get; } =
        [Http, Token, PublicUrl, Alertmanagers, Webhooks, Format, LogLevel];

    public static ServiceSettings Read(SettingValues values) => new()
    {
        Http = values.Get(Http),
        Token = values.Get(Token),
        PublicUrl = values.Get(PublicUrl),
        Alertmanagers = values.Get(Alertmanagers),
        Webhooks = values.Get(Webhooks),
        WebhookFormat = values.Get(Format),
        Limits = LimitOptions.Read(values),
    };

    private static IPEndPoint ReadEndpoint(string text)
    {
        var colon = text.LastIndexOf(':');
        var address = colon < 0 ? null : text[..colon] switch
        {
            "localhost" => IPAddress.Loopback,
            "" or "*" => IPAddress.Any,
            var host => host.AsSpan().ContainsAny('.', '[') && IPAddress.TryParse(host, out var parsed) ? parsed : null,
        };
        return address is not null
            && ushort.TryParse(text[(colon + 1)..], NumberStyles.None, CultureInfo.InvariantCulture, out var port)
                ? new IPEndPoint(address, port)
                : throw new FormatException("expected an IP address or localhost, and a port, such as 0.0.0.0:9464");
    }

    /// <summary>A secret that was read from a file often ends with a line break.</summary>
    private static string ReadToken(string text) =>
        text.Trim() is { Length: > 0 } token && token.All(character => character is > ' ' and <= '~')
            ? token
            : throw new FormatException("expected printable ASCII without spaces");

    private static Uri ReadUrl(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
            ? url
            : throw new FormatException("expected a URL that starts with http:// or https://");
}
