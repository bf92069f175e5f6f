using System.Collections.Concurrent;

namespace SvStream.Telemetry;

/// <summary>How the source is doing. The tick thread writes it, and any thread may read it.</summary>
internal sealed class Vitals
{
    private readonly ConcurrentDictionary<int, long?> _lags = new();
    private readonly Lock _assignment = new();
    private long _ticks;
    private long _liveSince = long.MaxValue;

    /// <summary>Why the service is not ready, or null when it is.</summary>
    public string? Waiting { get; set; } = "starting";

    /// <summary>Whether the source has partitions at all, which the demo has not.</summary>
    public bool Partitioned { get; private set; }

    public long Ticks => Volatile.Read(ref _ticks);

    /// <summary>Whether the outputs now being emitted come from fresh ticks rather than from a backlog.</summary>
    public bool Live
    {
        get => Volatile.Read(ref _liveSince) != long.MaxValue;
        set
        {
            if (value != Live)
            {
                Volatile.Write(ref _liveSince, value ? Environment.TickCount64 : long.MaxValue);
            }
        }
    }

    /// <summary>How long <see cref="Live"/> has been true without a break.</summary>
    public TimeSpan LiveFor =>
        TimeSpan.FromMilliseconds(Math.Max(0, Environment.TickCount64 - Volatile.Read(ref _liveSince)));

    /// <summary>The partitions held, in order, each with its unread messages where they are known.</summary>
    public IReadOnlyList<(int Partition, long? Lag)> Partitions =>
        [.. _lags.ToArray().OrderBy(pair => pair.Key).Select(pair => (pair.Key, pair.Value))];

    /// <summary>There is one writer, so this needs no interlocked instruction.</summary>
    public void CountTicks(long count) => Volatile.Write(ref _ticks, _ticks + count);

    public void Assign(IReadOnlyCollection<int> partitions)
    {
        lock (_assignment)
        {
            Partitioned = true;
            foreach (var gone in _lags.Keys.Except(partitions))
            {
                _lags.TryRemove(gone, out _);
            }

            foreach (var partition in partitions)
            {
                _lags.TryAdd(partition, null);
            }
        }
    }

    public void ReportLag(int partition, long messages)
    {
        lock (_assignment)
        {
            if (_lags.ContainsKey(partition))
            {
                _lags[partition] = Math.Max(0, messages);
            }
        }
    }
}
