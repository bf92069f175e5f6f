using System.Diagnostics.CodeAnalysis;

namespace StreamSv.Testing;

/// <summary>What a test needs from outside the checkout. Without it the test skips and says why.</summary>
internal static class Needs
{
    /// <summary>The path of a file of real market data, such as <c>daily/sp500-1999-2018.csv</c>.</summary>
    public static string MarketData(string name)
    {
        var folder = Environment.GetEnvironmentVariable("TEST_MARKET_DATA");
        if (string.IsNullOrEmpty(folder))
        {
            Lacks("Set TEST_MARKET_DATA to the folder of real market data.");
        }

        var path = Path.GetFullPath(Path.Combine(folder, name));
        if (!Path.Exists(path))
        {
            Lacks($"TEST_MARKET_DATA has no {name}.");
        }

        return path;
    }

    /// <summary>The path of the first of these programs that is on the PATH.</summary>
    public static string Program(params string[] names)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var path = names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
        if (path is null)
        {
            Lacks($"{names[0]} is not on the PATH.");
        }

        return path;
    }

    /// <summary>Skips the test, or fails it where TEST_NO_SKIP says that everything is installed.</summary>
    [DoesNotReturn]
    public static void Lacks(string reason)
    {
        if (Environment.GetEnvironmentVariable("TEST_NO_SKIP") is "1")
        {
            Assert.Fail(reason);
        }

        Assert.Skip(reason);
    }
}
