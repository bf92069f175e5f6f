namespace SvStream.Engine.Records;

internal enum AlertKind
{
    Spike,
    Jump,
    Level,
    Stale,
}

internal enum AlertState
{
    Firing,
    Resolved,
}

/// <summary>The start or the end of an episode. Both carry the same <see cref="Id"/>.</summary>
/// <param name="Id">Names the episode, and stays the same through restarts and replays.</param>
/// <param name="Symbol">The symbol.</param>
/// <param name="Seq">The symbol's latest estimate.</param>
/// <param name="Time">When it happened by the symbol's clock; null for rows without times.</param>
/// <param name="Kind">What happened.</param>
/// <param name="State">Whether the episode starts or ends.</param>
/// <param name="Value">The measure that was compared with the threshold.</param>
/// <param name="Threshold">The value above which the alert fires.</param>
/// <param name="Message">What happened, for a person.</param>
internal sealed record Alert(
    string Id,
    string Symbol,
    long Seq,
    DateTime? Time,
    AlertKind Kind,
    AlertState State,
    double Value,
    double Threshold,
    string Message) : Output;
