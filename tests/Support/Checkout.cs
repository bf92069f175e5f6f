namespace StreamSv.Testing;

/// <summary>The working tree that the running program was built from.</summary>
internal static class Checkout
{
    private static readonly string Root = FindRoot();

    /// <summary>The full path of a file named from the root, such as <c>docs/records.md</c>.</summary>
    public static string PathOf(string name) => Path.Combine(Root, name);

    private static string FindRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "StreamSv.sln")))
            {
                return folder.FullName;
            }
        }

        throw new DirectoryNotFoundException($"No folder above {AppContext.BaseDirectory} holds StreamSv.sln.");
    }
}
