namespace StreamSv.Benchmarks.Univariate;

internal static class MarketData
{
    /// <summary>The path of a file of real market data, or null after a line that says what is left out.</summary>
    public static string? Find(string name, TextWriter output)
    {
        var path = Path.Combine(Environment.GetEnvironmentVariable("TEST_MARKET_DATA") ?? "", name);
        if (!File.Exists(path))
        {
            output.WriteLine(
                $"\nThe tables on real data are left out: set TEST_MARKET_DATA to a folder that has {name}.");
            return null;
        }

        return path;
    }
}
