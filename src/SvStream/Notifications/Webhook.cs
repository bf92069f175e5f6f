using SvStream.Commands;
using SvStream.Engine.Records;
using SvStream.Formats.Writing;

namespace SvStream.Notifications;

/// <summary>The two forms of a webhook.</summary>
internal static class Webhook
{
    /// <summary>Slack takes about a message a second, so alerts that have queued up share one.</summary>
    private const int SlackLines = 10;

    public static Receiver At(Uri address, WebhookFormat format, Func<string, Uri> pageOf)
    {
        if (format == WebhookFormat.Json || (format == WebhookFormat.Auto && address.Host != "hooks.slack.com"))
        {
            return new Receiver("webhook", address, 1, (alerts, json) => RecordJson.Write(alerts[0], json));
        }

        return new Receiver("webhook", address, SlackLines, (alerts, json) =>
        {
            json.WriteStartObject();
            json.WriteString("text", string.Join('\n', alerts.Select(alert => Line(alert, pageOf(alert.Symbol)))));
            json.WriteEndObject();
        });
    }

    private static string Line(Alert alert, Uri page)
    {
        var mark = alert.State == AlertState.Firing ? ":rotating_light:" : ":white_check_mark:";
        var title = $"{RecordNames.Of(alert.Kind)} {RecordNames.Of(alert.State)}";
        return $"{mark} <{page.AbsoluteUri}|{title}> {Escape(alert.Message)}";
    }

    /// <summary>Keeps a symbol's name from becoming a link or a mention. A zero-width space disarms an @.</summary>
    private static string Escape(string text) => Printable.Line(text)
        .Replace("&", "&amp;")
        .Replace("<", "&lt;")
        .Replace(">", "&gt;")
        .Replace("@", "@\u200b");
}
