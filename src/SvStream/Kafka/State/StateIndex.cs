namespace SvStream.Kafka.State;

/// <summary>Some consecutive records of a chain, which can be deleted once a later chain stands in for them.</summary>
internal readonly record struct ChainSpan(long Chain, int First, int Count);

/// <summary>What the state topic holds for one key.</summary>
/// <param name="Name">The symbol or basket.</param>
/// <param name="Stamp">The latest save.</param>
/// <param name="Offsets">Where the records lie that make up that save, in order. Empty if there is a flaw.</param>
/// <param name="Chains">All of the key's records.</param>
/// <param name="Flaw">Why the state cannot be used, completing the sentence "The state …".</param>
internal sealed record SavedKey(string Name, Stamp Stamp, long[] Offsets, List<ChainSpan> Chains, string? Flaw);

/// <summary>Finds each key's latest save in one pass over the state topic, keeping none of the states' bytes.</summary>
internal sealed class StateIndex(string feed, int partition, string topic)
{
    /// <summary>The name, which no key has, of a record that only counts the keys that a discard has left.</summary>
    public const string Recount = "";

    private readonly Dictionary<(string Name, long Chain), SortedList<int, Link>> _chains = [];
    private readonly uint _topic = Stamp.Fingerprint(topic);

    /// <summary>The records whose keys svstream did not write.</summary>
    public int Strangers { get; private set; }

    /// <summary>The keys that had state when the last record was written.</summary>
    public int KeysSaved { get; private set; }

    /// <summary>Whether keys have ever been discarded.</summary>
    public bool WasRecounted { get; private set; }

    /// <summary>Takes the topic's next record. A null value deletes its key.</summary>
    public void Add(long offset, string keyText, byte[]? value)
    {
        if (StateKey.Parse(keyText) is not { } key)
        {
            Strangers += value is null ? 0 : 1;
            return;
        }

        if (key.Feed != feed || key.Partition != partition)
        {
            return;
        }

        if (key.Name == Recount)
        {
            (KeysSaved, WasRecounted) = (value is null ? 0 : Read(offset, value).Stamp.KeysSaved, true);
            return;
        }

        var links = _chains.GetValueOrDefault((key.Name, key.Chain));
        if (value is not null)
        {
            links ??= _chains[(key.Name, key.Chain)] = [];
            links[key.Index] = Read(offset, value);
            KeysSaved = links[key.Index].Stamp.KeysSaved;
        }
        else if (links is not null && links.Remove(key.Index) && links.Count == 0)
        {
            _chains.Remove((key.Name, key.Chain));
        }
    }

    /// <summary>
    /// The keys with a finished save or a flaw. A first save that a crash cut short was never relied on.
    /// </summary>
    public List<SavedKey> Conclude() =>
    [
        .. _chains.GroupBy(chain => chain.Key.Name, chain => (chain.Key.Chain, Links: chain.Value))
            .Select(chains => Choose(chains.Key, [.. chains]))
            .Where(key => key.Offsets.Length > 0 || key.Flaw is not null),
    ];

    private static SavedKey Choose(string name, List<(long Chain, SortedList<int, Link> Links)> chains)
    {
        var best =
            new SavedKey(name, default, [], [.. chains.SelectMany(chain => Spans(chain.Chain, chain.Links))], null);
        foreach (var (_, links) in chains)
        {
            var unbroken = links.TakeWhile((link, i) => link.Key == i).Select(link => link.Value).ToList();
            var last = unbroken.FindLastIndex(link => link.EndsSave);
            if (last >= 0 && (best.Offsets.Length == 0 || unbroken[last].Stamp.IsAfter(best.Stamp)))
            {
                long[] offsets = [.. unbroken.Take(last + 1).Select(link => link.Offset)];
                best = best with { Stamp = unbroken[last].Stamp, Offsets = offsets };
            }
        }

        // A chain that is being deleted loses its first record first, and a replaced owner may still add to it. So a
        // chain without a head is a loss only if it is all there is, but one with a hole is a loss if it went further.
        var flaw = chains.SelectMany(chain => chain.Links.Values).Select(link => link.Flaw)
            .FirstOrDefault(text => text is not null);
        var lost = chains.Exists(chain => chain.Links.ContainsKey(0)
            ? chain.Links.Values.Any(link => link.EndsSave && link.Stamp.IsAfter(best.Stamp))
            : best.Offsets.Length == 0);
        flaw ??= lost ? "is damaged (some of its records are gone)" : null;
        return flaw is null ? best : best with { Offsets = [], Flaw = flaw };
    }

    private static List<ChainSpan> Spans(long chain, SortedList<int, Link> links)
    {
        var spans = new List<ChainSpan>(1);
        foreach (var index in links.Keys)
        {
            if (spans is [.., var last] && last.First + last.Count == index)
            {
                spans[^1] = last with { Count = last.Count + 1 };
            }
            else
            {
                spans.Add(new ChainSpan(chain, index, 1));
            }
        }

        return spans;
    }

    private Link Read(long offset, byte[] value)
    {
        try
        {
            var record = StateRecord.Decode(value);
            var flaw = record.Stamp.Topic == _topic ? null : $"was saved from another topic than '{topic}'";
            return new Link(offset, record.Stamp, record.EndsSave, flaw);
        }
        catch (InvalidDataException error)
        {
            return new Link(offset, default, EndsSave: false, error.Message);
        }
    }

    private readonly record struct Link(long Offset, Stamp Stamp, bool EndsSave, string? Flaw);
}
