namespace SvStream;

/// <summary>Opens the files that a user names, and says in plain words why one cannot be opened.</summary>
internal static class UserFiles
{
    public static FileStream OpenRead(string path) => Open("read", path, FileMode.Open, FileAccess.Read);

    public static FileStream Create(string path) => Open("write", path, FileMode.Create, FileAccess.Write);

    /// <summary>The whole of a file of settings or parameters.</summary>
    public static string ReadText(string path)
    {
        const int Limit = 64 << 20;
        using var reader = new StreamReader(OpenRead(path));
        var text = new System.Text.StringBuilder();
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

    /// <summary>The full path, through any links, so that two names of one file compare equal.</summary>
    public static string Resolve(string path)
    {
        var file = new FileInfo(path);
        return (file.LinkTarget is null ? null : file.ResolveLinkTarget(true))?.FullName ?? file.FullName;
    }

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
}
