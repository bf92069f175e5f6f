using SvStream.Engine;
using SvStream.Formats;

namespace SvStream.Kafka;

/// <summary>Files of past prices, from which a symbol that has no saved state starts warm.</summary>
/// <remarks>
/// Every file is read at start-up, so that a bad one is an error then and not at some symbol's first tick. A file of
/// one symbol is read again when it is needed. One of several is kept, as reading it for each would take too long.
/// </remarks>
internal sealed class History
{
    private readonly Dictionary<string, (string Path, List<Tick>? Kept)> _files = [];
    private readonly ReadSettings _settings;

    /// <param name="paths">Files, and folders of files.</param>
    /// <param name="feed">The feed's settings. Its mapping is for messages, and does not apply to the files.</param>
    public History(IEnumerable<string> paths, ReadSettings feed)
    {
        _settings = new ReadSettings { TimeZone = feed.TimeZone, Returns = feed.Returns, Limits = feed.Limits };
        foreach (var path in paths.SelectMany(FilesOf))
        {
            var series = Read(path);
            foreach (var (symbol, ticks) in series)
            {
                if (!_files.TryAdd(symbol, (path, series.Count > 1 || !IsRereadable(path) ? ticks : null)))
                {
                    throw new UsageException($"--history: both '{_files[symbol].Path}' and '{path}' hold {symbol}");
                }
            }
        }
    }

    public int Count => _files.Count;

    /// <summary>A symbol's past ticks, or null if no file holds it.</summary>
    public List<Tick>? Of(string symbol) =>
        _files.TryGetValue(symbol, out var file) ? file.Kept ?? Read(file.Path).GetValueOrDefault(symbol) : null;

    private static bool IsRereadable(string path) => new FileInfo(path) is { Exists: true, Length: > 0 };

    // Kubernetes keeps hidden entries of its own in a mounted folder.
    private static IEnumerable<string> FilesOf(string path) => Directory.Exists(path)
        ? Directory.GetFiles(path).Where(file => !Path.GetFileName(file).StartsWith('.')).Order(StringComparer.Ordinal)
        : [path];

    private Dictionary<string, List<Tick>> Read(string path)
    {
        var series = new Dictionary<string, List<Tick>>();
        using var file = TickFile.Open(path, _settings);
        while (file.TryRead(out var input))
        {
            if (input.Reject is null)
            {
                (series.GetValueOrDefault(input.Symbol) ?? (series[input.Symbol] = [])).Add(input.Tick);
            }
        }

        return series.Count > 0 ? series : throw new UsageException($"--history: {file.Name}: {file.Tally}");
    }
}
