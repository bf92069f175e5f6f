namespace SvStream.Kafka.Protocol;

/// <summary>When state is saved and evicted, and what becomes of state that cannot be used.</summary>
internal sealed record StatePolicy
{
    /// <summary>The longest that a change waits to be saved, and so the most work that a crash repeats.</summary>
    public required TimeSpan SaveEvery { get; init; }

    /// <summary>How long a key stays in memory without a message.</summary>
    public required TimeSpan EvictAfter { get; init; }

    /// <summary>
    /// Whether a key with unusable state starts afresh, with a warning, instead of stopping the service.
    /// </summary>
    public bool DiscardUnusable { get; init; }
}
