using System.IO.Hashing;
using System.Text;

namespace SvStream.Kafka.State;

/// <summary>What the state topic says about one save of one key, beside the bytes.</summary>
/// <param name="Topic">The input topic's <see cref="Fingerprint"/>, as offsets mean nothing in another topic.</param>
/// <param name="Position">The first offset of the input that the state has not seen.</param>
/// <param name="Revision">Counts the key's saves. It orders those between which only the wall clock moved.</param>
/// <param name="LastActive">When the key last had a message, by the wall clock.</param>
/// <param name="Evicted">Whether the key left memory with this save.</param>
/// <param name="KeysSaved">The partition's keys that had state before this save. Finding fewer shows a loss.</param>
internal readonly record struct Stamp(
    uint Topic,
    long Position,
    long Revision,
    DateTime LastActive,
    bool Evicted,
    int KeysSaved)
{
    public static uint Fingerprint(string topic) => Crc32.HashToUInt32(Encoding.UTF8.GetBytes(topic));

    public bool IsAfter(in Stamp other) => (Position, Revision).CompareTo((other.Position, other.Revision)) > 0;
}
