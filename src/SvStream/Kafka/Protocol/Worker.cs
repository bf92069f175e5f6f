namespace SvStream.Kafka.Protocol;

/// <summary>One member of the consumer group: it restores, feeds and saves the partitions that it is given.</summary>
internal sealed class Worker(IReadOnlyList<Feed> feeds, Context context) : IMember, IDisposable
{
    /// <summary>How long a hand-over or a stop waits for the brokers. Kubernetes kills after 30 seconds.</summary>
    public static readonly TimeSpan DrainTime = TimeSpan.FromSeconds(20);

    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan IdleWait = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan RestoreSlice = TimeSpan.FromMilliseconds(10);

    private readonly Dictionary<Source, Shard> _shards = [];
    private readonly EndWatch _ends = new(context);
    private Shard? _latest;
    private DateTime _nextChores;
    private TimeSpan _wait;

    public IReadOnlyCollection<Shard> Shards => _shards.Values;

    /// <summary>Why the instance is not ready, or null if it is.</summary>
    public string? Waiting =>
        !_ends.IsInTouch ? "waiting for the brokers"
        : !context.Broker.HasJoined ? "joining the consumer group"
        : _shards.Values.Any(shard => !shard.IsRestored) ? "restoring saved state"
        : null;

    /// <summary>Applies the next message, if one comes soon, and does the chores that are due.</summary>
    public void Step()
    {
        var polled = context.Broker.Poll(_wait, this, out var delivery);
        var now = context.ReadClock();
        if (polled && (_latest?.Source == delivery.Source || _shards.TryGetValue(delivery.Source, out _latest)))
        {
            _latest.Apply(delivery);
        }

        if (now >= _nextChores)
        {
            DoChores();
        }
    }

    /// <summary>Saves and commits every partition. False if the brokers did not take it in time.</summary>
    public bool Drain() => Drain([.. _shards.Values]);

    public void Assigned(IReadOnlyDictionary<Source, long> starts)
    {
        context.ReadClock();
        foreach (var (source, start) in starts)
        {
            _shards.Add(source, new Shard(feeds.First(feed => feed.Topic == source.Topic), source, start, context));
        }
    }

    public void Revoked(IReadOnlyList<Source> sources)
    {
        var saved = Drain([.. sources.Select(_shards.GetValueOrDefault).OfType<Shard>()]);
        context.Log.Information(
            saved ? "Handed over {Sources:l}" : "Handed over {Sources:l} unsaved; some records will repeat",
            string.Join(", ", sources));
        Drop(sources);
    }

    public void Lost(IReadOnlyList<Source> sources)
    {
        context.Log.Warning(
            "The group took {Sources:l} from this instance, which was out of touch; some records will repeat",
            string.Join(", ", sources));
        Drop(sources);
    }

    public void Dispose() => Drop([.. _shards.Keys]);

    private void DoChores()
    {
        _ends.Advance(_shards.Values);
        var saving = false;
        Shard? restoring = null;
        foreach (var shard in _shards.Values)
        {
            if (shard.IsRestored)
            {
                shard.Tend(_ends.ClockRuns);
                saving |= shard.IsSaving;
            }
            else
            {
                restoring ??= shard;
            }
        }

        var until = context.Now + RestoreSlice;
        while (restoring is not null && restoring.Restore() && context.ReadClock() < until)
        {
        }

        _wait = saving || restoring is not null ? Moment : IdleWait;

        // The partitions that are restored already get as much time as the one that is not.
        _nextChores = context.Now + (context.Now >= until ? RestoreSlice : Moment);
    }

    private bool Drain(List<Shard> shards)
    {
        var deadline = context.ReadClock() + DrainTime;
        for (shards.RemoveAll(shard => shard.Finish()); shards.Count > 0; shards.RemoveAll(shard => shard.Finish()))
        {
            if (context.ReadClock() >= deadline)
            {
                return false;
            }

            context.Broker.Wait();
        }

        return true;
    }

    private void Drop(IReadOnlyList<Source> sources)
    {
        _latest = null;
        foreach (var source in sources)
        {
            _shards.Remove(source, out var shard);
            shard?.Dispose();
        }
    }
}
