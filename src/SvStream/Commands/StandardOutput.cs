using System.Runtime.InteropServices;

namespace SvStream.Commands;

/// <summary>Nobody reads standard output any more, as after <c>| head</c>. The program ends quietly.</summary>
internal sealed class ClosedPipeException() : Exception("Standard output is closed.");

/// <summary>
/// Standard output that notices a closed pipe, to which the console's own stream would write for ever.
/// </summary>
internal sealed class StandardOutput : Stream
{
    private const short PollError = 0x08;
    private const short PollHangUp = 0x10;

    private readonly Stream _console = Console.OpenStandardOutput();

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        var request = new PollRequest { Descriptor = 1 };
        if (!OperatingSystem.IsWindows()
            && Poll(ref request, 1, 0) > 0 && (request.Found & (PollError | PollHangUp)) != 0)
        {
            throw new ClosedPipeException();
        }

        _console.Write(buffer);
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() => _console.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Found;
    }
}
