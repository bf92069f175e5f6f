using System.Text;
using SvStream.Kafka.Protocol;

namespace SvStream.Tests.Kafka.Protocol.Simulation;

/// <summary>Stands for <c>kill -9</c>.</summary>
internal sealed class CrashException : Exception;

/// <summary>An order of writes that breaks the guarantee, to show that the simulation would notice.</summary>
internal enum Disorder
{
    None,
    CommitBeforeSave,
    SaveBeforeOutputs,
}

/// <summary>
/// One instance's view of the <see cref="World"/>. What it writes is under way for a while, and may be lost.
/// </summary>
internal sealed class SimulatedBroker(World world, Disorder disorder = Disorder.None) : IBroker
{
    // Kafka keeps the order within a partition, and none between partitions.
    private readonly Dictionary<string, Queue<Action>> _underWay = [];
    private readonly Dictionary<int, long> _positions = [];
    private readonly HashSet<int> _paused = [];
    private readonly List<Task> _outputs = [];
    private readonly List<(int Partition, string Key, byte[]? Value)> _heldBack = [];

    /// <summary>Whether the group has dropped this instance, which goes on for a while as if it had not.</summary>
    public bool IsFenced { get; private set; }

    /// <summary>A partition that the group wants back.</summary>
    public int? Wanted { get; set; }

    public bool HasJoined => !IsFenced;

    public int Readers { get; private set; }

    public bool IsQuiet => _underWay.Values.All(queue => queue.Count == 0);

    public void Fence()
    {
        IsFenced = true;
        foreach (var partition in _positions.Keys.Where(partition => world.Owners[partition] == this))
        {
            world.Owners[partition] = null;
        }
    }

    /// <summary>Lets some of what is under way arrive.</summary>
    public void Deliver()
    {
        foreach (var queue in _underWay.Values.ToList())
        {
            while (queue.Count > 0 && world.Happens(0.6))
            {
                queue.Dequeue()();
            }
        }
    }

    public bool Poll(TimeSpan wait, IMember member, out Delivery delivery)
    {
        MaybeCrash();
        Rebalance(member);
        var readable = _positions.Keys.Except(_paused)
            .Where(partition => _positions[partition] < world.Input[partition].Count).ToList();
        if (readable.Count == 0)
        {
            delivery = default;
            return false;
        }

        var chosen = readable[world.Random.Next(readable.Count)];
        var offset = _positions[chosen]++;
        delivery =
            new Delivery { Source = SourceOf(chosen), Offset = offset, Value = world.Input[chosen][(int)offset] };
        return true;
    }

    public void Resume(Source source) => _paused.Remove(source.Partition);

    public Task<long[]?> FindEnds(IReadOnlyList<Source> sources) =>
        Later<long[]?>("ends", () => [.. sources.Select(source => (long)world.Input[source.Partition].Count)]);

    public void Send(string topic, string? key, byte[] value) => _outputs.Add(Later($"{topic}/{key}", () =>
    {
        world.Outputs.Add(Encoding.UTF8.GetString(value));
        return true;
    }));

    public Task Delivered()
    {
        MaybeCrash();
        _outputs.RemoveAll(output => output.IsCompleted);
        return disorder == Disorder.SaveBeforeOutputs ? Task.CompletedTask : Task.WhenAll(_outputs);
    }

    public Task<long> Append(Source source, string key, byte[]? value)
    {
        if (disorder != Disorder.CommitBeforeSave)
        {
            return Write(source.Partition, key, value);
        }

        _heldBack.Add((source.Partition, key, value));
        return Task.FromResult(-1L);
    }

    public IEnumerable<StateMessage?> ReadState(Source source, long from)
    {
        Readers++;
        try
        {
            while (world.State[source.Partition].Find(message => message.Offset >= from) is { } next)
            {
                MaybeCrash();
                from = next.Offset + 1;
                yield return next;
                if (world.Happens(0.1))
                {
                    yield return null;
                }
            }
        }
        finally
        {
            Readers--;
        }
    }

    public Task<bool> Commit(Source source, long position) => Later("commit", () =>
    {
        var accepted = !IsFenced && !world.Happens(0.1);
        world.Committed[source.Partition] = accepted ? position : world.Committed[source.Partition];
        _heldBack.ForEach(record =>
            Enqueue($"state/{record.Partition}", () => world.AppendState(record.Partition, record.Key, record.Value)));
        _heldBack.Clear();
        return accepted;
    });

    public void Wait()
    {
        MaybeCrash();
        world.Pass(TimeSpan.FromMilliseconds(1));
        Deliver();
    }

    private static Source SourceOf(int partition) => new(World.Topic, partition);

    private Task<long> Write(int partition, string key, byte[]? value) =>
        Later($"state/{partition}", () => world.AppendState(partition, key, value));

    private void Rebalance(IMember member)
    {
        if (IsFenced && world.Happens(0.02))
        {
            member.Lost([.. _positions.Keys.Select(SourceOf)]);
            _positions.Clear();

            // The client joins again only after its commits under the old membership have been answered.
            for (var commits = _underWay.GetValueOrDefault("commit"); commits is { Count: > 0 };)
            {
                commits.Dequeue()();
            }

            IsFenced = false;
        }

        if (!IsFenced && Wanted is { } wanted && _positions.ContainsKey(wanted))
        {
            member.Revoked([SourceOf(wanted)]);
            _positions.Remove(wanted);
            (world.Owners[wanted], Wanted) = (null, null);
        }

        if (!IsFenced && Array.IndexOf(world.Owners, null) is >= 0 and var free && world.Happens(0.3))
        {
            (world.Owners[free], _positions[free]) = (this, world.Committed[free]);
            _paused.Add(free);
            member.Assigned(new Dictionary<Source, long> { [SourceOf(free)] = world.Committed[free] });
        }
    }

    private Task<T> Later<T>(string line, Func<T> effect)
    {
        MaybeCrash();
        var done = new TaskCompletionSource<T>();
        Enqueue(line, () => done.SetResult(effect()));
        return done.Task;
    }

    private void Enqueue(string line, Action effect) =>
        (_underWay.GetValueOrDefault(line) ?? (_underWay[line] = [])).Enqueue(effect);

    private void MaybeCrash()
    {
        if (world.Happens(world.CrashChance))
        {
            throw new CrashException();
        }
    }
}
