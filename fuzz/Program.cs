using SharpFuzz;
using StreamSv.Fuzz;

var targets = new Dictionary<string, Action<byte[]>>
{
    ["ticks"] = InputTargets.Ticks,
    ["times"] = InputTargets.Times,
    ["state"] = StateTarget.Restore,
    ["basket"] = BasketTarget.Restore,
    ["topics"] = TopicTarget.Read,
};

if (args is not [var name, .. var files] || !targets.TryGetValue(name, out var target))
{
    Console.Error.WriteLine(
        $"Name a target ({string.Join(", ", targets.Keys)}), and any files to try without the fuzzer.");
    return 2;
}

if (files.Length == 0)
{
    Fuzzer.OutOfProcess.Run(stream =>
    {
        using var bytes = new MemoryStream();
        stream.CopyTo(bytes);
        target(bytes.ToArray());
    });
}

var failures = 0;
foreach (var file in files)
{
    try
    {
        target(File.ReadAllBytes(file));
    }
    catch (Exception error)
    {
        Console.WriteLine($"{file}: {error}");
        failures++;
    }
}

return failures == 0 ? 0 : 1;
