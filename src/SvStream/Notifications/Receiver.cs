using System.Text.Json;
using SvStream.Engine.Records;

namespace SvStream.Notifications;

/// <summary>An address that takes alerts by HTTP POST, and the form in which it wants them.</summary>
/// <param name="Kind">Labels the metrics.</param>
/// <param name="Address">May hold a secret, in its path or as a password.</param>
/// <param name="BatchSize">The most alerts in one request.</param>
/// <param name="Write">Writes a request's body.</param>
internal sealed record Receiver(
    string Kind, Uri Address, int BatchSize, Action<IReadOnlyList<Alert>, Utf8JsonWriter> Write)
{
    /// <summary>Whether it forgets an alert that is not sent again.</summary>
    public bool Forgets { get; init; }

    /// <summary>Names the receiver in the log, without its secrets.</summary>
    public override string ToString() => $"the {Kind} at {Address.Authority}";
}
