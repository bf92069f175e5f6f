using System.Net;
using SvStream.Engine.Settings;
using SvStream.Notifications;

namespace SvStream.Hosting;

/// <summary>Where the service listens, and where its alerts go.</summary>
internal sealed record ServiceSettings
{
    /// <summary>Port 0 takes a free one.</summary>
    public IPEndPoint Http { get; init; } = new(IPAddress.Loopback, 9464);

    /// <summary>The bearer token of every route but the health routes, or null to leave them open.</summary>
    public string? Token { get; init; }

    /// <summary>The dashboard's address as its readers reach it, for links in notifications.</summary>
    public Uri? PublicUrl { get; init; }

    public IReadOnlyList<Uri> Alertmanagers { get; init; } = [];

    public IReadOnlyList<Uri> Webhooks { get; init; } = [];

    public WebhookFormat WebhookFormat { get; init; }

    public DeliveryPolicy Delivery { get; init; } = new();

    public Limits Limits { get; init; } = new();
}
