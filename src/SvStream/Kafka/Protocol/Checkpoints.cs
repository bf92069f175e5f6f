using SvStream.Kafka.State;

namespace SvStream.Kafka.Protocol;

/// <summary>Makes a partition's progress durable: outputs first, then state, then the offset.</summary>
/// <remarks>
/// A crash before the state lands repeats outputs; one before the commit rereads messages that the state then skips.
/// A round goes a few keys at a time between messages, and never waits, so it does not hold the ticks up.
/// </remarks>
internal sealed class Checkpoints(Shard shard, Ledger ledger, IKeyedMachines machines, Context context)
{
    private const int KeysAtOnce = 16;
    private const int KeysAtOnceInHaste = 256;
    private const int BytesAtOnce = 4 << 20;

    /// <summary>
    /// With this many outputs for each changed key, as in catching up, a save costs little beside them.
    /// </summary>
    private const int OutputsForEarlySave = 64;

    /// <summary>A few seconds' reading, which is the most that a new owner should have to do again.</summary>
    private const int MessagesForEarlySave = 5_000_000;

    private static readonly TimeSpan LeastInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan FollowUp = TimeSpan.FromSeconds(5);

    private readonly IBroker _broker = context.Broker;
    private readonly uint _topic = Stamp.Fingerprint(shard.Source.Topic);
    private readonly Queue<(string Name, ChainSpan Span)> _superseded = [];
    private IEnumerator<Task>? _round;
    private DateTime _lastRound = context.Now;
    private long _committed = shard.Position;
    private long _outputs;
    private bool _wanted;
    private bool _recounts;
    private bool _inHaste;

    // A backlog or a hand-over leaves a remainder, which should not wait for a whole interval.
    private bool _followsUp = true;

    public bool IsBusy => _round is not null;

    private bool HasWork =>
        _recounts || ledger.ChangedCount > 0 || shard.Position > _committed || _superseded.Count > 0;

    public void CountOutput() => _outputs++;

    /// <summary>Asks for a round within about a second.</summary>
    public void Hasten() => _wanted = true;

    /// <summary>
    /// Has the next round say how many keys are left, or the next owner would take a discard for a loss.
    /// </summary>
    public void Recount() => _recounts = _wanted = true;

    /// <summary>Deletes the key's former records after the next commit.</summary>
    public void Supersede(Account account)
    {
        account.Former?.ForEach(span => _superseded.Enqueue((account.Name, span)));
        account.Former = null;
    }

    /// <summary>Starts a round if one is due, and takes it as far as it goes without waiting.</summary>
    public void Advance()
    {
        var waited = context.Now - _lastRound;
        var isCheap = _outputs > (long)OutputsForEarlySave * Math.Max(ledger.ChangedCount, 1)
            || shard.Position - _committed > MessagesForEarlySave;
        var interval = _wanted || isCheap ? LeastInterval : _followsUp ? FollowUp : TimeSpan.MaxValue;
        if (_round is null && HasWork && (waited >= interval || waited >= context.Policy.SaveEvery))
        {
            _followsUp = isCheap;
            Start();
        }

        Continue();
    }

    /// <summary>
    /// Works towards a last round, for a partition that gets no more messages. True once that is over.
    /// </summary>
    public bool Finish()
    {
        Continue();
        if (_round is null && !_inHaste)
        {
            _inHaste = true;
            if (HasWork)
            {
                Start();
            }
        }

        return _round is null;
    }

    private void Start()
    {
        (_lastRound, _outputs, _wanted) = (context.Now, 0, false);
        _round = Round().GetEnumerator();
        _round.MoveNext();
    }

    private void Continue()
    {
        if (_round is { Current.IsCompleted: true })
        {
            _round.Current.GetAwaiter().GetResult();
            _round = _round.MoveNext() ? _round : null;
        }
    }

    /// <summary>The steps of a round, each giving what must happen before the next.</summary>
    private IEnumerable<Task> Round()
    {
        var position = shard.Position;
        var changed = new Queue<Account>(ledger.TakeChanged());
        do
        {
            var saves = TakeSaves(changed);
            yield return _broker.Delivered();

            var appends = saves.ConvertAll(Append);
            yield return Task.WhenAll(appends);

            foreach (var (save, offsets) in saves.Zip(appends))
            {
                Settle(save, offsets.Result);
            }
        }
        while (changed.Count > 0);

        if (_recounts)
        {
            _recounts = false;
            var key = new StateKey(shard.Feed.Name, shard.Source.Partition, 0, 0, StateIndex.Recount);
            var stamp = new Stamp(_topic, position, 0, context.Now, Evicted: false, ledger.SavedCount);
            yield return _broker.Append(shard.Source, key.ToString(), new ChainWriter(0).Write([], stamp).Single());
        }

        var commit = _broker.Commit(shard.Source, position);
        yield return commit;

        // Only a commit proves that this instance still owned the partition after it had read the state topic, and so
        // that what it deletes was written by itself or by earlier owners, never by its successor.
        _wanted |= !commit.Result;
        _committed = commit.Result ? position : _committed;
        while (commit.Result && _superseded.Count > 0)
        {
            yield return Task.WhenAll(DeleteSome());
        }
    }

    private List<Save> TakeSaves(Queue<Account> changed)
    {
        var saves = new List<Save>();
        var most = _inHaste ? KeysAtOnceInHaste : KeysAtOnce;
        for (var bytes = 0L; saves.Count < most && bytes < BytesAtOnce && changed.TryDequeue(out var account);)
        {
            saves.Add(TakeSave(account));
            bytes += saves[^1].Values.Sum(value => value.Length);
        }

        return saves;
    }

    private Save TakeSave(Account account)
    {
        // An evicted key gets a chain of its own, so that its records lie together and come back in one fetch.
        var evict = shard.IsIdle(account);
        if (account.Chain is { } old && (old.IsLong || evict))
        {
            (account.Former ??= []).Add(new ChainSpan(old.Id, 0, old.Count));
            account.Chain = null;
        }

        var chain = account.Chain ??= new ChainWriter(context.Random.NextInt64());
        var first = new StateKey(shard.Feed.Name, shard.Source.Partition, chain.Id, chain.Count, account.Name);
        var position = Math.Max(account.Position, shard.Position);
        var stamp = new Stamp(_topic, position, ++account.Revision, account.LastActive, evict, ledger.SavedCount);
        account.IsChanged = false;
        return new Save(account, first, chain.Write(machines.Save(account.Name), stamp), evict);
    }

    private Task<long[]> Append(Save save) => Task.WhenAll(save.Values.Select((value, i) =>
        _broker.Append(shard.Source, (save.First with { Index = save.First.Index + i }).ToString(), value)));

    private void Settle(Save save, long[] offsets)
    {
        var account = save.Account;
        ledger.MarkSaved(account);
        Supersede(account);
        if (save.Evicts && !account.IsChanged)
        {
            machines.Remove(account.Name);
            account.Evicted = offsets;
            account.Former = [new ChainSpan(save.First.Chain, 0, offsets.Length)];
            account.Chain = null;
        }
    }

    private List<Task> DeleteSome()
    {
        var deletions = new List<Task>();
        while (deletions.Count < 1000 && _superseded.TryDequeue(out var old))
        {
            for (var i = 0; i < old.Span.Count; i++)
            {
                var key =
                    new StateKey(shard.Feed.Name, shard.Source.Partition, old.Span.Chain, old.Span.First + i, old.Name);
                deletions.Add(_broker.Append(shard.Source, key.ToString(), null));
            }
        }

        return deletions;
    }

    private sealed record Save(Account Account, StateKey First, List<byte[]> Values, bool Evicts);
}
