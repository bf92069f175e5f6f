using SvStream.Kafka.State;

namespace SvStream.Kafka.Protocol;

/// <summary>How one key's state in memory stands to its state in the topic.</summary>
internal sealed class Account(string name)
{
    public string Name => name;

    /// <summary>Messages before this offset are in the state already.</summary>
    public long Position { get; set; }

    public long Revision { get; set; }

    public DateTime LastActive { get; set; }

    /// <summary>Whether the key waits for a save.</summary>
    public bool IsChanged { get; set; }

    /// <summary>Whether the topic holds a state of the key.</summary>
    public bool IsSaved { get; set; }

    /// <summary>Where the state lies in the topic while the key is out of memory, and otherwise null.</summary>
    public long[]? Evicted { get; set; }

    /// <summary>
    /// Null until this owner first saves the key: it never adds to a chain that another may still add to.
    /// </summary>
    public ChainWriter? Chain { get; set; }

    /// <summary>The records that the key's next chain will stand in for.</summary>
    public List<ChainSpan>? Former { get; set; }
}

/// <summary>The accounts of all the keys that a partition has ever had.</summary>
internal sealed class Ledger
{
    private List<Account> _changed = [];

    public Dictionary<string, Account> Accounts { get; } = [];

    public int ChangedCount => _changed.Count;

    public int SavedCount { get; private set; }

    public void MarkChanged(Account account)
    {
        if (!account.IsChanged)
        {
            account.IsChanged = true;
            _changed.Add(account);
        }
    }

    public void MarkSaved(Account account)
    {
        SavedCount += account.IsSaved ? 0 : 1;
        account.IsSaved = true;
    }

    public void Remove(Account account)
    {
        Accounts.Remove(account.Name);
        SavedCount -= account.IsSaved ? 1 : 0;
    }

    /// <summary>The accounts to save. Each stays marked, and so off the next list, until its state is taken.</summary>
    public List<Account> TakeChanged()
    {
        var changed = _changed;
        _changed = [];
        return changed;
    }
}
