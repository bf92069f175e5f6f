using System.Buffers;
using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;

namespace SvStream.Engine.State;

/// <summary>
/// Moves state to or from bytes. Each part of the engine lists its fields once, in a method that serves both ways,
/// so that saving and restoring cannot drift apart.
/// </summary>
/// <remarks>The bytes are a version, the fields as they lie in little-endian memory, and a CRC-32C of both.</remarks>
internal sealed class StateCodec
{
    private readonly ArrayBufferWriter<byte>? _written;
    private ReadOnlyMemory<byte> _unread;

    private StateCodec(ArrayBufferWriter<byte>? written, ReadOnlyMemory<byte> unread)
    {
        _written = written;
        _unread = unread;
    }

    public bool IsRestoring => _written is null;

    public static byte[] Save(int version, Action<StateCodec> transfer)
    {
        var written = new ArrayBufferWriter<byte>(4096);
        var codec = new StateCodec(written, default);
        codec.Transfer(ref version);
        transfer(codec);
        var checksum = Checksum(written.WrittenSpan);
        codec.Transfer(ref checksum);
        return written.WrittenSpan.ToArray();
    }

    /// <exception cref="SavedStateException">The bytes are damaged, or of a later version.</exception>
    public static void Restore(int version, ReadOnlyMemory<byte> bytes, Action<StateCodec> transfer)
    {
        var length = bytes.Length - sizeof(uint);
        if (length < sizeof(int)
            || BinaryPrimitives.ReadUInt32LittleEndian(bytes.Span[length..]) != Checksum(bytes.Span[..length]))
        {
            throw SavedStateException.Damaged("its checksum is wrong");
        }

        var codec = new StateCodec(null, bytes[..length]);
        var found = codec.Pass(0);
        if (found > version)
        {
            throw new SavedStateException(
                $"the state was saved by a newer release, in format {found}; this one reads up to format {version}");
        }

        codec.Require(found == version, "its version");
        transfer(codec);
        codec.Require(codec._unread.IsEmpty, "its length");
    }

    public static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        var crc = uint.MaxValue;
        var words = MemoryMarshal.Cast<byte, ulong>(bytes);
        foreach (var word in words)
        {
            crc = BitOperations.Crc32C(crc, word);
        }

        foreach (var rest in bytes[(words.Length * sizeof(ulong))..])
        {
            crc = BitOperations.Crc32C(crc, rest);
        }

        return ~crc;
    }

    /// <summary>A number, or a struct of numbers without padding.</summary>
    public void Transfer<T>(ref T value)
        where T : unmanaged => Transfer(new Span<T>(ref value));

    public void Transfer<T>(Span<T> values)
        where T : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(values);
        if (_written is null)
        {
            Take(bytes.Length).CopyTo(bytes);
        }
        else
        {
            _written.Write(bytes);
        }
    }

    /// <summary>Gives the value back when saving, and the saved one in its place when restoring.</summary>
    public T Pass<T>(T value)
        where T : unmanaged
    {
        Transfer(ref value);
        return value;
    }

    /// <inheritdoc cref="Pass{T}"/>
    public bool Pass(bool value) => Pass(value ? (byte)1 : (byte)0) != 0;

    /// <inheritdoc cref="Pass{T}"/>
    public string Pass(string text)
    {
        var length = PassCount(Encoding.UTF8.GetByteCount(text), IsRestoring ? _unread.Length : int.MaxValue);
        if (_written is null)
        {
            return Encoding.UTF8.GetString(Take(length));
        }

        Encoding.UTF8.GetBytes(text, _written);
        return text;
    }

    /// <inheritdoc cref="Pass{T}"/>
    public DateTime? Pass(DateTime? time)
    {
        var ticks = Pass(time?.Ticks ?? -1);
        Require(ticks >= -1 && ticks <= DateTime.MaxValue.Ticks, "a time");
        return ticks < 0 ? null : new DateTime(ticks, DateTimeKind.Utc);
    }

    /// <summary>Passes a number that must lie from 0 to <paramref name="most"/>.</summary>
    public int PassCount(int count, int most)
    {
        Transfer(ref count);
        Require(count >= 0 && count <= most, "a count");
        return count;
    }

    /// <summary>Refuses restored state in which <paramref name="what"/> is impossible.</summary>
    public void Require([DoesNotReturnIf(false)] bool holds, string what)
    {
        if (IsRestoring && !holds)
        {
            throw SavedStateException.Damaged($"{what} is impossible");
        }
    }

    /// <summary>Refuses state that was saved under another value of a setting.</summary>
    public void RequireSetting(string name, string value)
    {
        var saved = Pass(value);
        if (saved != value)
        {
            throw new SavedStateException($"the state was saved with {name} {saved}, and the setting is now {value}");
        }
    }

    private ReadOnlySpan<byte> Take(int length)
    {
        Require(length <= _unread.Length, "its length");
        var taken = _unread.Span[..length];
        _unread = _unread[length..];
        return taken;
    }
}
