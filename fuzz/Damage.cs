using System.Buffers.Binary;
using SvStream.Engine.State;

namespace StreamSv.Fuzz;

/// <summary>Reads the fuzzer's input as a list of changes to sound bytes, so that seeds outlive a format.</summary>
internal static class Damage
{
    /// <summary>A position of three bytes, a byte for the count of bytes to write, and eight of those.</summary>
    private const int ChangeLength = 12;

    public static byte[] Apply(byte[] changes, ReadOnlySpan<byte> sound)
    {
        var bytes = sound.ToArray();
        foreach (var change in changes.Chunk(ChangeLength).Where(change => change.Length == ChangeLength))
        {
            var rest = bytes.AsSpan((BinaryPrimitives.ReadInt32LittleEndian(change) & 0xFFFFFF) % bytes.Length);
            change.AsSpan(4, Math.Min(rest.Length, 1 + change[3] % 8)).CopyTo(rest);
            bytes = change[3] == byte.MaxValue ? bytes[..^(rest.Length - 1)] : bytes;
        }

        return bytes;
    }

    /// <summary>The checksum is made right again, or nothing behind it would be reached.</summary>
    public static byte[] ApplyToState(byte[] changes, byte[] sound)
    {
        var state = Apply(changes, sound.AsSpan(..^sizeof(uint)));
        return [.. state, .. BitConverter.GetBytes(StateCodec.Checksum(state))];
    }
}
