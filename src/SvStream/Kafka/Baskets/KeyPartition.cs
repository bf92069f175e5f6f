using System.Buffers.Binary;
using System.Text;

namespace SvStream.Kafka.Baskets;

/// <summary>Where Kafka's standard partitioner sends a key. The .NET client has no call for it.</summary>
internal static class KeyPartition
{
    /// <summary>Appleby's MurmurHash2 with the seed of Kafka's Java client, less its top bit.</summary>
    public static int Of(string key, int partitions)
    {
        const uint Multiplier = 0x5bd1e995;
        ReadOnlySpan<byte> bytes = Encoding.UTF8.GetBytes(key);
        var hash = 0x9747b28c ^ (uint)bytes.Length;
        for (; bytes.Length >= 4; bytes = bytes[4..])
        {
            var word = BinaryPrimitives.ReadUInt32LittleEndian(bytes) * Multiplier;
            hash = (hash * Multiplier) ^ ((word ^ (word >> 24)) * Multiplier);
        }

        for (var i = 0; i < bytes.Length; i++)
        {
            hash ^= (uint)bytes[i] << (8 * i);
        }

        hash *= bytes.IsEmpty ? 1 : Multiplier;
        hash = (hash ^ (hash >> 13)) * Multiplier;
        return (int)((hash ^ (hash >> 15)) & int.MaxValue) % partitions;
    }
}
