using SvStream.Engine.State;
using SvStream.Kafka.State;

namespace SvStream.Kafka.Protocol;

/// <summary>Brings a partition's keys back from the state topic.</summary>
/// <remarks>
/// One pass finds where each key's latest save lies, and a second reads only those records. So memory follows the
/// keys that are in use, however long the topic has gone without compaction. The steps of a restore are an iterator
/// that gives false whenever it waits, so that the instance keeps polling and serving its other partitions.
/// </remarks>
internal sealed class Restorer(Shard shard, Ledger ledger, IKeyedMachines machines, Context context)
{
    private const string Gone = "is gone from the state topic";

    public IEnumerable<bool> RestoreAll()
    {
        var index = NewIndex();
        foreach (var progress in Scan(index))
        {
            yield return progress;
        }

        var keys = index.Conclude();
        CheckForLoss(index, keys.Count);
        keys.ForEach(Enter);
        var sound = keys.FindAll(key => key.Flaw is null);
        HashSet<string> idle = [.. sound.Where(key => key.Stamp.Evicted).Select(key => key.Name)];
        foreach (var progress in Load(sound.ConvertAll(key => ledger.Accounts[key.Name]), idle))
        {
            yield return progress;
        }
    }

    /// <summary>
    /// Brings one key back for a message that waits. False if its state was unusable and is discarded.
    /// </summary>
    public bool Wake(Account account)
    {
        Await(Load([account], []));
        if (account.Evicted is not null)
        {
            // Another owner has put a later chain in its place.
            var index = NewIndex();
            Await(Scan(index));
            var later = index.Conclude().Find(key => key.Name == account.Name);
            Enter(later ?? new SavedKey(account.Name, default, [], [], Gone));
            Await(Load(account.Evicted is null ? [] : [account], []));
            if (account.Evicted is not null)
            {
                Discard(account, Gone);
            }
        }

        return machines.Holds(account.Name);
    }

    private StateIndex NewIndex() => new(shard.Feed.Name, shard.Source.Partition, shard.Source.Topic);

    private IEnumerable<bool> Scan(StateIndex index)
    {
        foreach (var message in context.Broker.ReadState(shard.Source, 0))
        {
            if (message is not null)
            {
                index.Add(message.Offset, message.Key, message.Value);
            }

            yield return message is not null;
        }
    }

    /// <summary>Opens a key's account, as out of memory.</summary>
    private void Enter(SavedKey key)
    {
        var account = ledger.Accounts.GetValueOrDefault(key.Name)
            ?? (ledger.Accounts[key.Name] = new Account(key.Name));
        account.Position = key.Stamp.Position;
        account.Revision = key.Stamp.Revision;
        account.LastActive = key.Stamp.LastActive;
        account.Former = key.Chains;
        account.Evicted = key.Offsets;
        ledger.MarkSaved(account);
        if (key.Flaw is not null)
        {
            Discard(account, key.Flaw);
        }
    }

    /// <summary>
    /// Restores these keys. One stays out of memory if there is no room, or if a record of it has gone. The idle ones
    /// are only checked, so that unusable state shows now, and not at a tick weeks after a change of settings.
    /// </summary>
    private IEnumerable<bool> Load(List<Account> accounts, HashSet<string> idle)
    {
        var owners = accounts.SelectMany(account => account.Evicted!.Select(offset => (offset, account)))
            .ToDictionary();
        var partial = new Dictionary<Account, (MemoryStream State, int Records)>();
        var last = owners.Keys.Append(-1).Max();
        foreach (var message in last < 0 ? [] : context.Broker.ReadState(shard.Source, owners.Keys.Min()))
        {
            if (message?.Value is not null && owners.TryGetValue(message.Offset, out var account)
                && account.Evicted is not null)
            {
                var (state, records) = partial.Remove(account, out var sofar) ? sofar : (new MemoryStream(), 0);
                var isLast = ++records == account.Evicted.Length;
                if (!Apply(account, message.Value, state, isLast, idle.Contains(account.Name)))
                {
                    partial[account] = (state, records);
                }
            }

            if (message?.Offset >= last)
            {
                yield break;
            }

            yield return message is not null;
        }
    }

    /// <summary>Applies one record, and says whether the key needs no more.</summary>
    private bool Apply(Account account, byte[] value, MemoryStream state, bool isLast, bool isIdle)
    {
        try
        {
            StateRecord.Decode(value).ApplyTo(state);
            if (isLast && (isIdle || !machines.HasRoom))
            {
                machines.Check(account.Name, state.ToArray());
            }
            else if (isLast)
            {
                machines.Restore(account.Name, state.ToArray());
                account.Evicted = null;
            }

            return isLast;
        }
        catch (Exception error) when (error is InvalidDataException or SavedStateException)
        {
            Discard(account, error is SavedStateException ? $"cannot be used ({error.Message})" : error.Message);
            return true;
        }
    }

    private void CheckForLoss(StateIndex index, int found)
    {
        if (index.Strangers > 0)
        {
            context.Log.Warning(
                "The state topic holds {Count} records beside those of {Source:l} that svstream did not write; "
                + "they are ignored", index.Strangers, shard.Source.ToString());
        }

        if (found < index.KeysSaved)
        {
            Report($"{index.KeysSaved - found} of the {index.KeysSaved} keys of {shard.Source}", Gone);
            shard.Recount();
        }
        else if (found == 0 && shard.Position > 0 && !index.WasRecounted)
        {
            context.Log.Warning(
                "{Source:l} resumes at offset {Offset} without any saved state, so its symbols start afresh. If it had "
                + "state, the state topic has been emptied or given more partitions",
                shard.Source.ToString(), shard.Position);
        }
    }

    private void Discard(Account account, string flaw)
    {
        Report($"'{account.Name}' in {shard.Source}", flaw);
        account.Evicted = null;
        shard.Discard(account);
    }

    private void Report(string subject, string flaw)
    {
        if (!context.Policy.DiscardUnusable)
        {
            throw new FaultException(
                $"the saved state of {subject} {flaw}. Run the version and settings that saved it, or use another "
                + "--group to compute everything again, or pass --discard-unusable-state "
                + "to start what is affected afresh");
        }

        context.Log.Warning("The saved state of {Subject:l} {Flaw:l}; starting afresh, from seq 1", subject, flaw);
    }

    private void Await(IEnumerable<bool> steps)
    {
        foreach (var _ in steps.Where(progress => !progress))
        {
            context.Broker.Wait();
        }
    }
}
