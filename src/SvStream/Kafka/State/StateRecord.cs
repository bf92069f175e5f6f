using System.Buffers.Binary;
using System.IO.Hashing;

namespace SvStream.Kafka.State;

/// <summary>The value of a record in the state topic: runs of bytes to lay over the state as it was before.</summary>
/// <remarks>
/// Little-endian: the version (1 byte), two flags (1 each), the stamp (32), the state's length (4); for each run its
/// offset (4), length (4) and bytes; and an XXH3 of all that (8).
/// </remarks>
/// <param name="Stamp">The save that the record belongs to.</param>
/// <param name="EndsSave">False if more records follow, as a large save does not fit in one message.</param>
/// <param name="Length">The length of the whole state.</param>
/// <param name="Runs">The encoded runs.</param>
internal sealed record StateRecord(Stamp Stamp, bool EndsSave, int Length, ReadOnlyMemory<byte> Runs)
{
    private const byte Version = 1;
    private const int HeaderBytes = 39;
    private const int LongestState = 1 << 30;

    /// <exception cref="InvalidDataException">The message completes the sentence "The state …".</exception>
    public static StateRecord Decode(byte[] value)
    {
        var checkedBytes = value.Length - sizeof(ulong);
        var intact = checkedBytes > 0 && XxHash3.HashToUInt64(value.AsSpan(0, checkedBytes))
            == BinaryPrimitives.ReadUInt64LittleEndian(value.AsSpan(checkedBytes));
        if (intact && value[0] > Version)
        {
            throw new InvalidDataException($"was saved by a newer version of svstream (format {value[0]})");
        }

        if (!intact || value[0] != Version || checkedBytes < HeaderBytes)
        {
            throw new InvalidDataException("is damaged (its checksum is wrong)");
        }

        using var reader = new BinaryReader(new MemoryStream(value, 1, HeaderBytes));
        var endsSave = reader.ReadBoolean();
        var evicted = reader.ReadBoolean();
        var topic = reader.ReadUInt32();
        var position = reader.ReadInt64();
        var revision = reader.ReadInt64();
        var lastActive = new DateTime(Math.Clamp(reader.ReadInt64(), 0, DateTime.MaxValue.Ticks), DateTimeKind.Utc);
        var stamp = new Stamp(topic, position, revision, lastActive, evicted, reader.ReadInt32());
        return new StateRecord(stamp, endsSave, reader.ReadInt32(), value.AsMemory(HeaderBytes..checkedBytes));
    }

    public static void WriteRun(BinaryWriter runs, int offset, ReadOnlySpan<byte> bytes)
    {
        runs.Write(offset);
        runs.Write(bytes.Length);
        runs.Write(bytes);
    }

    public byte[] Encode()
    {
        var value = new byte[HeaderBytes + Runs.Length + sizeof(ulong)];
        using var writer = new BinaryWriter(new MemoryStream(value));
        writer.Write(Version);
        writer.Write(EndsSave);
        writer.Write(Stamp.Evicted);
        writer.Write(Stamp.Topic);
        writer.Write(Stamp.Position);
        writer.Write(Stamp.Revision);
        writer.Write(Stamp.LastActive.Ticks);
        writer.Write(Stamp.KeysSaved);
        writer.Write(Length);
        writer.Write(Runs.Span);
        writer.Write(XxHash3.HashToUInt64(value.AsSpan(..^sizeof(ulong))));
        return value;
    }

    /// <summary>Brings a state up to this record. Bytes that no run has ever covered are zero.</summary>
    /// <exception cref="InvalidDataException">A run lies outside the record or the state.</exception>
    public void ApplyTo(MemoryStream state)
    {
        if (Length is < 0 or > LongestState)
        {
            throw new InvalidDataException("is damaged (its length is impossible)");
        }

        state.SetLength(Length);
        for (var runs = Runs.Span; !runs.IsEmpty;)
        {
            var offset = runs.Length < 8 ? -1 : BinaryPrimitives.ReadInt32LittleEndian(runs);
            var count = runs.Length < 8 ? -1 : BinaryPrimitives.ReadInt32LittleEndian(runs[4..]);
            if (offset < 0 || count < 0 || count > runs.Length - 8 || (long)offset + count > Length)
            {
                throw new InvalidDataException("is damaged (a patch does not fit)");
            }

            state.Position = offset;
            state.Write(runs.Slice(8, count));
            runs = runs[(8 + count)..];
        }
    }
}
