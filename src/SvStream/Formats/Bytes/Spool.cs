namespace SvStream.Formats.Bytes;

/// <summary>
/// Bytes set aside: in memory while they are few, and then in a temporary file that nothing outlives.
/// </summary>
internal sealed class Spool : IDisposable
{
    private const int MaxInMemory = 4 << 20;

    /// <summary>All that was appended. The stream is another one after an append that outgrows the memory.</summary>
    public Stream Stream { get; private set; } = new MemoryStream();

    public long Length { get; private set; }

    public void Append(ReadOnlySpan<byte> bytes)
    {
        try
        {
            if (Stream is MemoryStream memory && Length + bytes.Length > MaxInMemory)
            {
                Stream = CreateFile();
                memory.WriteTo(Stream);
            }

            Stream.Position = Length;
            Stream.Write(bytes);
            Length += bytes.Length;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new FaultException(
                $"cannot write a temporary file in {Path.GetTempPath()} (TMPDIR names another folder): {error.Message}",
                error);
        }
    }

    public void ReadAt(long position, Span<byte> destination)
    {
        Stream.Position = position;
        Stream.ReadExactly(destination);
    }

    public void Dispose() => Stream.Dispose();

    private static FileStream CreateFile()
    {
        var path = Path.GetTempFileName();
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, options);
        if (!OperatingSystem.IsWindows())
        {
            // Without a name, it goes away even if the process is killed.
            File.Delete(path);
        }

        return file;
    }
}
