namespace SvStream.Kafka.Protocol;

/// <summary>One partition of an input topic.</summary>
internal readonly record struct Source(string Topic, int Partition)
{
    public override string ToString() => $"{Topic}[{Partition}]";
}

/// <summary>A message of an input topic. Its bytes last until the next poll.</summary>
internal readonly ref struct Delivery
{
    public required Source Source { get; init; }

    public required long Offset { get; init; }

    /// <summary>True if this is no message, but news that the partition ends at <see cref="Offset"/> for now.</summary>
    public bool IsEnd { get; init; }

    public ReadOnlySpan<byte> Key { get; init; }

    public ReadOnlySpan<byte> Value { get; init; }

    public DateTime? Timestamp { get; init; }
}

/// <summary>A record of the state topic. A null value deletes its key.</summary>
internal sealed record StateMessage(long Offset, string Key, byte[]? Value);

/// <summary>Hears of the group's decisions, from inside <see cref="IBroker.Poll"/>.</summary>
internal interface IMember
{
    /// <summary>These partitions arrive, paused, each with its committed offset or 0.</summary>
    void Assigned(IReadOnlyDictionary<Source, long> starts);

    /// <summary>These partitions leave when the call returns. Until then they can be committed.</summary>
    void Revoked(IReadOnlyList<Source> sources);

    /// <summary>These partitions may have a new owner already.</summary>
    void Lost(IReadOnlyList<Source> sources);
}

/// <summary>All that the protocol needs of Kafka, so that a simulation can stand in for it. For one thread.</summary>
internal interface IBroker
{
    /// <summary>
    /// Whether the group has given this instance its share, which may be empty, and has not dropped it.
    /// </summary>
    bool HasJoined { get; }

    bool Poll(TimeSpan wait, IMember member, out Delivery delivery);

    void Resume(Source source);

    /// <summary>The offsets at which these partitions end, or null if the brokers did not say.</summary>
    Task<long[]?> FindEnds(IReadOnlyList<Source> sources);

    /// <summary>Queues an output, and waits while the queue is full.</summary>
    void Send(string topic, string? key, byte[] value);

    /// <summary>Ends when the brokers hold every output sent so far.</summary>
    Task Delivered();

    /// <summary>Writes to the state topic's partition for this source, and gives the record's offset.</summary>
    Task<long> Append(Source source, string key, byte[]? value);

    /// <summary>
    /// Reads the state topic's partition for this source to its end, giving null whenever it must wait.
    /// </summary>
    IEnumerable<StateMessage?> ReadState(Source source, long from);

    /// <summary>
    /// Gives false if the commit was refused, as it is to an instance that has lost its place in the group.
    /// </summary>
    Task<bool> Commit(Source source, long position);

    /// <summary>Lets a moment pass, for a caller with nothing to do until one of these tasks ends.</summary>
    void Wait();
}
