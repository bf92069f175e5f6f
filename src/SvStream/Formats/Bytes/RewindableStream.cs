using System.Diagnostics;

namespace SvStream.Formats.Bytes;

/// <summary>A file or a pipe that can be read again from its start, until <see cref="RewindForGood"/>.</summary>
internal sealed class RewindableStream(Stream source) : Stream
{
    /// <summary>A pipe that gives this much within <see cref="Patience"/> is treated as a file.</summary>
    private const int Plenty = 1 << 20;

    /// <summary>An endless pipe must not fill the disk.</summary>
    private const long MostRecorded = 2L << 30;

    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(300);

    private readonly Spool _spool = new();
    private readonly byte[] _block = new byte[1 << 16];
    private readonly long _length = source.CanSeek ? source.Length : 0;
    private Task<int>? _pending;
    private long _position;
    private long _wholeLines;
    private bool _isBinary;
    private bool _hasEnded;
    private bool _isRecording = true;

    /// <summary>
    /// Whether the pipe is slow. Reading then stops at the last whole line so far, as if that were the end.
    /// </summary>
    public bool IsLive { get; private set; }

    /// <summary>Called before a read that may have to wait for the pipe.</summary>
    public Action? Waiting { get; set; }

    /// <summary>How much of a file has been read, or null for a pipe.</summary>
    public double? Progress => _length > 0 ? (double)source.Position / _length : null;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>Waits until a pipe has given at least one more line, and then briefly for more.</summary>
    public void Gather()
    {
        var (length, lines) = (_spool.Length, _wholeLines);
        Stopwatch? since = null;
        IsLive = false;
        while (!source.CanSeek && !_hasEnded && !_isBinary && _spool.Length - length < Plenty)
        {
            _pending ??= Task.Run(() => source.Read(_block));
            since ??= _wholeLines > lines ? Stopwatch.StartNew() : null;
            if (since is not null && (Patience - since.Elapsed is var left)
                && (left <= TimeSpan.Zero || Task.WaitAny([_pending], left) < 0))
            {
                IsLive = true;
                return;
            }

            TakePending();
        }
    }

    public void Rewind()
    {
        _position = 0;
        if (source.CanSeek)
        {
            source.Position = 0;
        }
    }

    /// <summary>Starts the last reading, which goes on to the true end and keeps nothing.</summary>
    public void RewindForGood()
    {
        (IsLive, _isRecording) = (false, false);
        Rewind();
    }

    /// <summary>The whole input as a stream that can seek, which stays owned by this one.</summary>
    public Stream Whole()
    {
        while (!source.CanSeek && Read(_block) > 0)
        {
        }

        var whole = source.CanSeek ? source : _spool.Stream;
        whole.Position = 0;
        return whole;
    }

    public override int Read(Span<byte> buffer)
    {
        if (source.CanSeek || buffer.IsEmpty)
        {
            return source.CanSeek ? source.Read(buffer) : 0;
        }

        if (_position == _spool.Length && _pending is not null && !IsLive)
        {
            Waiting?.Invoke();
            TakePending();
        }

        var count = (int)Math.Min(buffer.Length, (IsLive ? _wholeLines : _spool.Length) - _position);
        if (count > 0 || IsLive || _hasEnded)
        {
            _spool.ReadAt(_position, buffer[..count]);
        }
        else
        {
            if (_isRecording && _spool.Length > MostRecorded)
            {
                throw new UsageException($"its first {MostRecorded >> 30} GiB leave open what it holds, and no more of "
                    + "a pipe is kept; give it as a file, or check --time-format, --decimal, --where and --symbols");
            }

            Waiting?.Invoke();
            count = source.Read(buffer);
            _hasEnded = count == 0;
            _spool.Append(_isRecording ? buffer[..count] : default);
        }

        _position = Math.Min(_position + count, _spool.Length);
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _spool.Dispose();
            source.Dispose();
        }

        base.Dispose(disposing);
    }

    private void TakePending()
    {
        var bytes = _block.AsSpan(0, _pending!.GetAwaiter().GetResult());
        _pending = null;
        _hasEnded = bytes.IsEmpty;

        // Archives and UTF-16 cannot be cut at the end of a line.
        _isBinary |= _spool.Length < 16 && bytes[..Math.Min(16, bytes.Length)].ContainsAnyInRange((byte)0, (byte)8);
        if (bytes.LastIndexOfAny((byte)'\n', (byte)'\r') is >= 0 and var last)
        {
            _wholeLines = _spool.Length + last + 1;
        }

        _spool.Append(bytes);
    }
}
