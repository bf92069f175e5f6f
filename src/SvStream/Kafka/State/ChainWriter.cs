using System.IO.Hashing;

namespace SvStream.Kafka.State;

/// <summary>Writes a key's successive states as one whole state and then the blocks that changed.</summary>
/// <remarks>It keeps a hash of each block, which takes an eighth of the memory that a copy would.</remarks>
internal sealed class ChainWriter(long id)
{
    private const int BlockBytes = 64;

    /// <summary>Two of these stay well below a broker's default limit of 1 MB for a message.</summary>
    private const int RecordBytes = 256 << 10;

    private ulong[] _hashes = [];
    private long _patchBytes;

    public long Id => id;

    /// <summary>The records written so far.</summary>
    public int Count { get; private set; }

    /// <summary>
    /// Whether a new chain is due: a restore reads at most four states' worth, and whole ones add a third.
    /// </summary>
    public bool IsLong => _patchBytes > 3L * _hashes.Length * BlockBytes;

    /// <summary>The values of the records that save this state, at the indexes from <see cref="Count"/> on.</summary>
    public List<byte[]> Write(ReadOnlySpan<byte> state, in Stamp stamp)
    {
        var values = new List<byte[]>();
        using var runs = new MemoryStream();
        using var writer = new BinaryWriter(runs);
        foreach (var (start, end) in FindChanges(state))
        {
            if (runs.Length >= RecordBytes)
            {
                values.Add(new StateRecord(stamp, EndsSave: false, state.Length, runs.ToArray()).Encode());
                runs.SetLength(0);
            }

            StateRecord.WriteRun(writer, start, state[start..end]);
        }

        values.Add(new StateRecord(stamp, EndsSave: true, state.Length, runs.ToArray()).Encode());
        _patchBytes += Count == 0 ? 0 : values.Sum(value => value.Length);
        Count += values.Count;
        return values;
    }

    private List<(int Start, int End)> FindChanges(ReadOnlySpan<byte> state)
    {
        var known = _hashes.Length;
        Array.Resize(ref _hashes, (state.Length + BlockBytes - 1) / BlockBytes);
        var changes = new List<(int Start, int End)>();
        for (var i = 0; i < _hashes.Length; i++)
        {
            var start = i * BlockBytes;
            var end = Math.Min(start + BlockBytes, state.Length);
            var hash = XxHash3.HashToUInt64(state[start..end]);
            var changed = i < known ? hash != _hashes[i] : state[start..end].ContainsAnyExcept((byte)0);
            _hashes[i] = hash;
            if (changed && changes is [.., var last] && last.End == start && end - last.Start <= RecordBytes)
            {
                changes[^1] = (last.Start, end);
            }
            else if (changed)
            {
                changes.Add((start, end));
            }
        }

        return changes;
    }
}
