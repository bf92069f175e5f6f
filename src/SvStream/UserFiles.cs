using System.Runtime.InteropServices;
using System.Text;

namespace SvStream;

/// <summary>Opens the files that a user names, and says in plain words why one cannot be opened.</summary>
internal static class UserFiles
{
    private const int WorkingFolder = -100;
    private const uint TypeAndInode = 0x101;
    private const int TypeBits = 0xF000;
    private const int Ordinary = 0x8000;

    public static FileStream OpenRead(string path) => Open("read", path, FileMode.Open, FileAccess.Read);

    public static FileStream Create(string path) => Open("write", path, FileMode.Create, FileAccess.Write);

    /// <summary>The whole of a file of settings or parameters.</summary>
    public static string ReadText(string path)
    {
        try
        {
            using var reader = new StreamReader(OpenRead(path), new UTF8Encoding(false, throwOnInvalidBytes: true));
            return ReadToLimit(reader, path);
        }
        catch (DecoderFallbackException)
        {
            throw new UsageException($"cannot read '{path}': it is not Unicode text; save it as UTF-8");
        }
    }

    /// <summary>A text that is the same for all names of one ordinary file; null for a device or a pipe.</summary>
    public static string? Identify(string path)
    {
        if (OperatingSystem.IsLinux()
            && Statx(WorkingFolder, [.. Encoding.UTF8.GetBytes(path), 0], 0, TypeAndInode, out var found) == 0)
        {
            return (found.Mode & TypeBits) == Ordinary
                ? $"{found.DeviceMajor}:{found.DeviceMinor}:{found.Inode}"
                : null;
        }

        // A file that is yet to be made, or another system: hard links go unnoticed here.
        var file = new FileInfo(path);
        var full = (file.LinkTarget is null ? null : file.ResolveLinkTarget(true))?.FullName ?? file.FullName;
        return full == "/dev/null" ? null : OperatingSystem.IsLinux() ? full : full.ToUpperInvariant();
    }

    private static string ReadToLimit(StreamReader reader, string path)
    {
        const int Limit = 64 << 20;
        var text = new StringBuilder();
        var block = new char[4096];
        for (int count; (count = reader.Read(block)) > 0;)
        {
            if (text.Append(block, 0, count).Length > Limit)
            {
                throw new UsageException($"cannot read '{path}': it is longer than {Limit >> 20} MiB");
            }
        }

        return text.ToString();
    }

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int folder, byte[] path, int flags, uint wanted, out FileStatus status);

    private static FileStream Open(string verb, string path, FileMode mode, FileAccess access)
    {
        try
        {
            return new FileStream(path, mode, access, FileShare.ReadWrite, 1 << 16);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = error switch
            {
                _ when Directory.Exists(path) => "it is a folder",
                FileNotFoundException => "no such file",
                DirectoryNotFoundException => "no such folder",
                UnauthorizedAccessException => "permission denied",
                ArgumentException => "that is not a file's name",
                _ => error.Message,
            };
            throw new UsageException($"cannot {verb} '{path}': {cause}", error);
        }
    }

    /// <summary>Linux's struct statx, which is the same on every processor.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct FileStatus
    {
        [FieldOffset(28)]
        public ushort Mode;

        [FieldOffset(32)]
        public ulong Inode;

        [FieldOffset(136)]
        public uint DeviceMajor;

        [FieldOffset(140)]
        public uint DeviceMinor;
    }
}
