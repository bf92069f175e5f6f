using System.Buffers;
using System.Buffers.Binary;
using System.Text;
using SvStream.Engine;
using SvStream.Engine.Records;
using SvStream.Formats.Bytes;
using SvStream.Formats.Mapping;

namespace SvStream.Formats.Surveys;

/// <summary>A file's rows from last to first, by way of a temporary file.</summary>
/// <remarks>
/// A stored row is its line, its flaw, its text and its cells, and then its length, to be found from behind.
/// </remarks>
internal sealed class ReversedRows(IRows forward) : IRows, IDisposable
{
    private const int BlockLength = 1 << 16;

    private readonly Spool _spool = new();
    private byte[] _block = new byte[BlockLength];
    private long _blockStart;
    private long? _end;

    public Row Row { get; } = new();

    public long Remarks => forward.Remarks;

    public double Progress => _end is { } end ? 1 - (double)end / Math.Max(1, _spool.Length) : 0;

    public bool MoveNext()
    {
        var end = _end ??= StoreAll();
        if (end == 0)
        {
            return false;
        }

        var length = BinaryPrimitives.ReadInt32LittleEndian(_block.AsSpan(Load(end, sizeof(int))));
        var at = Load(end, length);
        var last = at + length - sizeof(int);
        _end = end - length;

        Row.Clear(_block);
        Row.Origin = Origin.Line(BinaryPrimitives.ReadInt64LittleEndian(_block.AsSpan(at)));
        at += sizeof(long);
        if (Take(ref at) is (var flaw, > 0 and var size))
        {
            Row.Flaw = new Flaw((RejectReason)_block[flaw], Encoding.UTF8.GetString(_block, flaw + 1, size - 1));
        }

        var text = Take(ref at);
        Row.SetText(_block, text.Start, text.Length);
        while (at < last)
        {
            var cell = Take(ref at);
            Row.Add(cell.Start, cell.Length);
        }

        return true;
    }

    public void Dispose() => _spool.Dispose();

    private static void Put(ArrayBufferWriter<byte> buffer, ReadOnlySpan<byte> bytes)
    {
        Put(buffer, bytes.Length);
        buffer.Write(bytes);
    }

    private static void Put(ArrayBufferWriter<byte> buffer, int number)
    {
        BinaryPrimitives.WriteInt32LittleEndian(buffer.GetSpan(sizeof(int)), number);
        buffer.Advance(sizeof(int));
    }

    private (int Start, int Length) Take(ref int at)
    {
        var length = BinaryPrimitives.ReadInt32LittleEndian(_block.AsSpan(at));
        at += sizeof(int) + length;
        return (at - length, length);
    }

    private long StoreAll()
    {
        var buffer = new ArrayBufferWriter<byte>();
        for (var row = forward.Row; forward.MoveNext();)
        {
            var start = buffer.WrittenCount;
            BinaryPrimitives.WriteInt64LittleEndian(buffer.GetSpan(sizeof(long)), row.Origin.Position);
            buffer.Advance(sizeof(long));
            Put(buffer, row.Flaw is { } flaw ? [(byte)flaw.Reason, .. Encoding.UTF8.GetBytes(flaw.Message)] : []);
            Put(buffer, row.Text);
            for (var column = 0; column < row.Count; column++)
            {
                Put(buffer, row[column]);
            }

            Put(buffer, buffer.WrittenCount - start + sizeof(int));
            if (buffer.WrittenCount >= BlockLength)
            {
                _spool.Append(buffer.WrittenSpan);
                buffer.ResetWrittenCount();
            }
        }

        _spool.Append(buffer.WrittenSpan);
        return _blockStart = _spool.Length;
    }

    /// <summary>Makes sure that the block holds so many bytes before a position, and says where they start.</summary>
    private int Load(long end, int count)
    {
        if (end - count < _blockStart)
        {
            _block = count > _block.Length ? new byte[count] : _block;
            _blockStart = Math.Max(0, end - _block.Length);
            _spool.ReadAt(_blockStart, _block.AsSpan(0, (int)(end - _blockStart)));
        }

        return (int)(end - count - _blockStart);
    }
}
