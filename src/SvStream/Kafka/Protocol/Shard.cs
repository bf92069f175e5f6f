namespace SvStream.Kafka.Protocol;

internal enum Admission
{
    /// <summary>The key's state has seen this message already.</summary>
    Skip,

    Apply,

    /// <summary>Apply it; the key has no state in memory.</summary>
    New,
}

/// <summary>One partition of a feed, for as long as this instance owns it. For one thread.</summary>
internal sealed class Shard : IDisposable
{
    private readonly Context _context;
    private readonly Ledger _ledger = new();
    private readonly List<Account> _newcomers = [];
    private readonly IKeyedMachines _machines;
    private readonly Restorer _restorer;
    private readonly Checkpoints _checkpoints;
    private readonly QuietTime _quiet = new();
    private IEnumerator<bool>? _restoring;
    private DateTime _nextEviction;
    private long _furthestSaved;

    public Shard(Feed feed, Source source, long start, Context context)
    {
        (Feed, Source, Position, _context) = (feed, source, start, context);
        _machines = feed.Open(this);
        _restorer = new Restorer(this, _ledger, _machines, context);
        _checkpoints = new Checkpoints(this, _ledger, _machines, context);
        _restoring = _restorer.RestoreAll().GetEnumerator();
    }

    public Feed Feed { get; }

    public Source Source { get; }

    /// <summary>The first offset that has not been applied.</summary>
    public long Position { get; private set; }

    /// <summary>The first offset that neither this owner nor a saved state has seen.</summary>
    public long Furthest => Math.Max(Position, _furthestSaved);

    /// <summary>The messages that were unread when the brokers last said.</summary>
    public long Lag { get; private set; }

    public bool IsRestored => _restoring is null;

    public bool IsSaving => _checkpoints.IsBusy;

    /// <summary>Whether the messages now being applied are fresh, and not a backlog.</summary>
    public bool IsLive => _quiet.IsLive(_context.Now);

    /// <summary>Takes one step of the restore. False if it has to wait, or is over.</summary>
    public bool Restore()
    {
        if (_restoring!.MoveNext())
        {
            return _restoring.Current;
        }

        _restoring = null;
        _furthestSaved = _ledger.Accounts.Values.Select(account => account.Position).Append(0).Max();
        _context.Log.Information(
            "Restored {Source:l} at offset {Offset}; keys with state: {Count}",
            Source.ToString(), Position, _ledger.SavedCount);
        _context.Broker.Resume(Source);
        return false;
    }

    public void Apply(in Delivery delivery)
    {
        if (delivery.Offset < Position)
        {
            return;
        }

        Position = delivery.Offset;
        if (!delivery.IsEnd)
        {
            _machines.Apply(delivery);
            Position++;
            if (_newcomers.Count > 0)
            {
                EnterNewcomers();
            }
        }
    }

    /// <summary>Says what to do with the part of the current message that concerns this key.</summary>
    public Admission Admit(string key)
    {
        if (!_ledger.Accounts.TryGetValue(key, out var account))
        {
            _newcomers.Add(_ledger.Accounts[key] = new Account(key) { IsChanged = true });
            return Admission.New;
        }

        if (account.Evicted is not null && _machines.HasRoom && !_restorer.Wake(account))
        {
            // Its state was discarded, so it is a newcomer now.
            return Admit(key);
        }

        // A key that found no room stays in the topic, and the machines refuse it as they would a new one.
        if (account.Evicted is null)
        {
            // Even a skipped message calls for a save, since a commit must rest on this owner's records alone.
            account.LastActive = _context.Now;
            _ledger.MarkChanged(account);
        }

        return Position < account.Position ? Admission.Skip : Admission.Apply;
    }

    /// <summary>Whether the key has state here, in memory or evicted.</summary>
    public bool HasHad(string key) => _ledger.Accounts.ContainsKey(key);

    /// <summary>Sends an output. A save that follows waits until the brokers hold it.</summary>
    public void Send(string topic, string? key, byte[] value)
    {
        _checkpoints.CountOutput();
        _context.Broker.Send(topic, key, value);
    }

    /// <summary>Says that the wall clock has changed a key. Rereading the input might not do so again.</summary>
    /// <param name="key">The key.</param>
    /// <param name="urgent">Whether to save within a second or so.</param>
    public void ChangedByTime(string key, bool urgent)
    {
        if (_ledger.Accounts.TryGetValue(key, out var account) && account.Evicted is null)
        {
            _ledger.MarkChanged(account);
        }

        if (urgent)
        {
            _checkpoints.Hasten();
        }
    }

    /// <summary>
    /// Takes the brokers' word that the partition ended at this offset, at some time after it was asked.
    /// </summary>
    public void Ends(long end, DateTime asked)
    {
        Lag = Math.Max(end - Position, 0);
        _quiet.Ends(end, asked);
    }

    /// <summary>Does what is due between messages: the wall clock, eviction and saving.</summary>
    public void Tend(bool clockRuns)
    {
        if (_quiet.Reach(Position) is { } elapsed && clockRuns)
        {
            _machines.TimePassed(elapsed);
            EvictIdleKeys();
        }

        _checkpoints.Advance();
    }

    /// <inheritdoc cref="Checkpoints.Finish"/>
    public bool Finish() => !IsRestored || _checkpoints.Finish();

    public bool IsIdle(Account account) => _context.Now - account.LastActive >= _context.Policy.EvictAfter;

    /// <summary>Forgets a key whose state cannot be used, and deletes that state with the next commit.</summary>
    public void Discard(Account account)
    {
        _ledger.Remove(account);
        _checkpoints.Supersede(account);
        Recount();
    }

    /// <inheritdoc cref="Checkpoints.Recount"/>
    public void Recount() => _checkpoints.Recount();

    public void Dispose()
    {
        _restoring?.Dispose();
        _machines.Dispose();
    }

    /// <summary>A key whose first message was refused has no state, and must cost no memory.</summary>
    private void EnterNewcomers()
    {
        foreach (var account in _newcomers)
        {
            if (_machines.Holds(account.Name))
            {
                (account.IsChanged, account.LastActive) = (false, _context.Now);
                _ledger.MarkChanged(account);
            }
            else
            {
                _ledger.Remove(account);
            }
        }

        _newcomers.Clear();
    }

    private void EvictIdleKeys()
    {
        if (_context.Now < _nextEviction)
        {
            return;
        }

        _nextEviction = _context.Now + (_context.Policy.EvictAfter / 16);
        foreach (var account in _ledger.Accounts.Values.Where(account => account.Evicted is null && IsIdle(account)))
        {
            _ledger.MarkChanged(account);
            _checkpoints.Hasten();
        }
    }
}
