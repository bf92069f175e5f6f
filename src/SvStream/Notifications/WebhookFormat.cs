namespace SvStream.Notifications;

internal enum WebhookFormat
{
    /// <summary><see cref="Slack"/> for Slack's own host, and otherwise <see cref="Json"/>.</summary>
    Auto,

    /// <summary>The alert record.</summary>
    Json,

    /// <summary>A message with one <c>text</c>, which Mattermost and Rocket.Chat also take.</summary>
    Slack,
}
