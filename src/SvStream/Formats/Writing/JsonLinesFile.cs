using System.Buffers;
using SvStream.Engine;
using SvStream.Engine.Records;

namespace SvStream.Formats.Writing;

/// <summary>Writes one record on each line, and only ever whole lines. Disposing of it flushes it.</summary>
/// <param name="stream">The destination, which stays open.</param>
internal sealed class JsonLinesFile(Stream stream) : IDisposable
{
    private const int BlockLength = 1 << 16;

    private readonly ArrayBufferWriter<byte> _buffer = new(2 * BlockLength);

    public void Write(Output record)
    {
        RecordJson.Write(record, _buffer);
        EndLine();
    }

    public void Write(string symbol, in Tick tick)
    {
        RecordJson.Write(symbol, tick, _buffer);
        EndLine();
    }

    public void Flush()
    {
        // A block that could not be written is not tried again on the way out.
        var block = _buffer.WrittenSpan;
        _buffer.ResetWrittenCount();
        stream.Write(block);
        stream.Flush();
    }

    public void Dispose() => Flush();

    private void EndLine()
    {
        _buffer.Write("\n"u8);
        if (_buffer.WrittenCount >= BlockLength)
        {
            Flush();
        }
    }
}
