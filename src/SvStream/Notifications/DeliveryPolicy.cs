namespace SvStream.Notifications;

/// <summary>The bounds on delivering alerts to one receiver.</summary>
internal sealed record DeliveryPolicy
{
    /// <summary>Alerts that may wait. Past it the oldest is dropped.</summary>
    public int Capacity { get; init; } = 10_000;

    /// <summary>The longest that one request may take.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>The pause after a first failure. It doubles up to <see cref="LongestPause"/>.</summary>
    public TimeSpan FirstPause { get; init; } = TimeSpan.FromMilliseconds(500);

    public TimeSpan LongestPause { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>The age at which an alert is no longer news, and is dropped.</summary>
    public TimeSpan Expiry { get; init; } = TimeSpan.FromHours(1);

    /// <summary>How often a receiver that forgets is told again what still fires.</summary>
    public TimeSpan Reminder { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>How long a shutdown waits for the queue to empty.</summary>
    public TimeSpan Drain { get; init; } = TimeSpan.FromSeconds(3);
}
