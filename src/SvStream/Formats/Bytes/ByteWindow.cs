namespace SvStream.Formats.Bytes;

/// <summary>The part of a stream that has been read and not yet dropped.</summary>
internal sealed class ByteWindow(Stream stream)
{
    private bool _hasEnded;

    public byte[] Buffer { get; private set; } = new byte[1 << 16];

    /// <summary>Where the part starts in <see cref="Buffer"/>. Both may change with <see cref="Fill"/>.</summary>
    public int Start { get; private set; }

    public int Length { get; private set; }

    public ReadOnlySpan<byte> Span => new(Buffer, Start, Length);

    public void Drop(int count)
    {
        Start += count;
        Length -= count;
    }

    /// <summary>Reads once, so that a pipe's line is delivered as soon as it is there.</summary>
    /// <returns>False at the end of the stream.</returns>
    public bool Fill()
    {
        if (_hasEnded)
        {
            return false;
        }

        if (Start > 0 || Length == Buffer.Length)
        {
            var target = Length < Buffer.Length ? Buffer : new byte[Math.Min(2L * Length, Array.MaxLength)];
            Span.CopyTo(target);
            (Buffer, Start) = (target, 0);
        }

        var count = stream.Read(Buffer.AsSpan(Length));
        Length += count;
        _hasEnded = count == 0;
        return !_hasEnded;
    }
}
