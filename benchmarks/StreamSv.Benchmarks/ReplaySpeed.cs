using System.Diagnostics;
using System.Globalization;

namespace StreamSv.Benchmarks;

/// <summary>Whole processes over one file of ticks, and over a tenth of it.</summary>
internal sealed class ReplaySpeed : IStudy
{
    private const int Symbols = 20;
    private const int TicksPerBar = 100;
    private const int Bars = 5000;
    private const int Runs = 7;
    private const string SumBySymbol = "{ sum[$1] += $3 } END { for (s in sum) print s, sum[s] }";

    private static readonly string Program = Path.Combine(AppContext.BaseDirectory, "svstream");

    public string Name => "speed-replay";

    public string Summary => "replay of 10 million CSV ticks, beside mawk summing the price by symbol";

    public async Task Run(TextWriter output)
    {
        var folder = Directory.CreateTempSubdirectory("svstream-").FullName;
        try
        {
            var (large, small) = (Path.Combine(folder, "large.csv"), Path.Combine(folder, "small.csv"));
            string[] size = ["--count", $"{Symbols}", "--ticks", $"{TicksPerBar}", "--bars", $"{Bars}"];
            await Measure(large, [Program, "simulate", .. size]);
            await Measure(small, "head", "-n", $"{1 + Symbols * TicksPerBar * Bars / 10}", large);

            var (peer, whole, tenth) = (new List<Cost>(), new List<Cost>(), new List<Cost>());
            for (var run = 0; run < Runs; run++)
            {
                peer.Add(await Measure("/dev/null", "mawk", "-F,", SumBySymbol, large));
                whole.Add(await Measure("/dev/null", Program, "replay", large));
                tenth.Add(await Measure("/dev/null", Program, "replay", small));
            }

            var (mawk, replay, shorter) = (Median(peer), Median(whole), Median(tenth));
            var (time, memory) = (replay.Seconds / shorter.Seconds, replay.Mebibytes / shorter.Mebibytes);
            await output.WriteLineAsync($"""
                | median of {Runs} runs | seconds | CPU seconds | peak MiB |
                | --- | --- | --- | --- |
                | mawk, 10 million ticks | {mawk} |
                | replay, 10 million ticks | {replay} |
                | replay, 1 million ticks | {shorter} |

                replay takes {replay.Seconds / mawk.Seconds:F2} times as long as mawk (target: at most 2).
                Ten times the ticks take {time:F1} times as long (target: at most 12) and {memory:F2} times the memory.
                """);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static Cost Median(List<Cost> costs) => costs.OrderBy(cost => cost.Seconds).ElementAt(costs.Count / 2);

    /// <summary>Runs a program under GNU time, with its output in a file.</summary>
    private static async Task<Cost> Measure(string target, params string[] command)
    {
        const string Script = """exec time -f '%e %U %S %M' "$@" >"$0" """;
        using var process = Process.Start(
            new ProcessStartInfo("sh", ["-c", Script, target, .. command]) { RedirectStandardError = true }
        )!;
        var error = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException(
                $"{command[0]} failed (this needs the packages mawk and time): {error}");
        }

        var figures = Array.ConvertAll(error.TrimEnd().Split('\n')[^1].Split(' '), text =>
            double.Parse(text, CultureInfo.InvariantCulture));
        return new Cost(figures[0], figures[1] + figures[2], figures[3] / 1024);
    }

    private sealed record Cost(double Seconds, double CpuSeconds, double Mebibytes)
    {
        public override string ToString() => $"{Seconds:F2} | {CpuSeconds:F2} | {Mebibytes:F0}";
    }
}
