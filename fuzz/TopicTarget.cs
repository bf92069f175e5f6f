using System.IO.Hashing;
using System.Text;
using SvStream.Kafka.Baskets;
using SvStream.Kafka.State;

namespace StreamSv.Fuzz;

/// <summary>What the service reads back from its own topics: the records that carry state, and members' bars.</summary>
internal static class TopicTarget
{
    private const string Topic = "ticks";

    /// <summary>A whole state and two patches.</summary>
    private static readonly byte[][] Chain = Write();

    public static void Read(byte[] bytes)
    {
        ReadChain(bytes);
        try
        {
            BarMessage.Read(bytes);
        }
        catch (SvStream.FaultException)
        {
            // A newer format stops the service on purpose.
        }
    }

    private static void ReadChain(byte[] bytes)
    {
        var (values, damaged) = (Chain.ToArray(), bytes.Length % Chain.Length);
        var body = Damage.Apply(bytes, values[damaged].AsSpan(..^sizeof(ulong)));
        values[damaged] = [.. body, .. BitConverter.GetBytes(XxHash3.HashToUInt64(body))];

        var index = new StateIndex(Topic, 0, Topic);
        foreach (var (offset, value) in values.Index())
        {
            index.Add(offset, new StateKey(Topic, 0, 1, offset, "A").ToString(), value);
        }

        index.Add(damaged, Encoding.UTF8.GetString(bytes), bytes.Length % 2 == 0 ? values[damaged] : null);
        foreach (var key in index.Conclude())
        {
            using var state = new MemoryStream();
            try
            {
                Array.ForEach(key.Offsets, offset => StateRecord.Decode(values[offset]).ApplyTo(state));
            }
            catch (InvalidDataException)
            {
                // Refused.
            }
        }
    }

    private static byte[][] Write()
    {
        var (writer, state) = (new ChainWriter(1), new byte[300]);
        return [.. Enumerable.Range(1, 3).SelectMany(save =>
        {
            state[70 * save] = 1;
            return writer.Write(state, new(Stamp.Fingerprint(Topic), save, save, DateTime.UnixEpoch, false, 1));
        })];
    }
}
