using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Exporters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace StreamSv.Benchmarks.Univariate;

internal sealed class FilterSpeedStudy : IStudy
{
    public string Name => "speed-filter";

    public string Summary => "the time and allocation of a filter update, by BenchmarkDotNet";

    public Task Run(TextWriter output)
    {
        var artifacts = Directory.CreateTempSubdirectory();
        var config = ManualConfig.CreateEmpty()
            .AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
            .AddColumnProvider(DefaultColumnProviders.Instance)
            .AddLogger(NullLogger.Instance)
            .WithOptions(ConfigOptions.DisableLogFile)
            .WithArtifactsPath(artifacts.FullName);
        var table = new AccumulationLogger();
        MarkdownExporter.GitHub.ExportToLog(BenchmarkRunner.Run<FilterBenchmarks>(config), table);
        artifacts.Delete(recursive: true);
        return output.WriteAsync(table.GetLog());
    }
}
