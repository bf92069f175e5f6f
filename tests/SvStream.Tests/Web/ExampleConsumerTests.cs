using System.Diagnostics;
using Confluent.Kafka;
using SvStream.Engine.Records;
using SvStream.Formats.Writing;
using SvStream.Tests.Hosting;
using SvStream.Tests.Kafka;

namespace SvStream.Tests.Web;

public sealed class ExampleConsumerTests
{
    /// <summary>The one that sees Debian's packages, whichever comes first on the PATH.</summary>
    private const string Python = "/usr/bin/python3";

    [Fact]
    public async Task The_example_prints_each_calibrated_estimate_once()
    {
        var token = TestContext.Current.CancellationToken;
        await NeedsClientAsync(token);
        using var cluster = new MockCluster();
        cluster.CreateTopic("svstream.volatility", 1);
        var config = new ProducerConfig { BootstrapServers = cluster.Address };
        using var producer = new ProducerBuilder<string, byte[]>(config).Build();
        var warming = Samples.Estimate("A") with { Status = SymbolStatus.Warming };
        var repeated = Samples.Estimate("A", 2);
        foreach (var estimate in new[] { warming, repeated, repeated, Samples.Estimate("A", 3, 0.3) })
        {
            var message = new Message<string, byte[]> { Key = "A", Value = RecordJson.ToBytes(estimate) };
            await producer.ProduceAsync("svstream.volatility", message, token);
        }

        string[] args = [Checkout.PathOf("examples/consumer.py"), cluster.Address];
        using var example = Process.Start(new ProcessStartInfo(Python, args) { RedirectStandardOutput = true })!;
        try
        {
            Assert.Equal("2024-01-02T14:32:00Z 'A' 20.0%", await NextAsync());
            Assert.Equal("2024-01-02T14:33:00Z 'A' 30.0%", await NextAsync());
        }
        finally
        {
            example.Kill();
        }

        Task<string?> NextAsync() =>
            example.StandardOutput.ReadLineAsync(token).AsTask().WaitAsync(Eventually.Deadline, token);
    }

    private static async Task NeedsClientAsync(CancellationToken token)
    {
        using var probe = File.Exists(Python) ? Process.Start(Python, ["-c", "import confluent_kafka"]) : null;
        await (probe?.WaitForExitAsync(token) ?? Task.CompletedTask);
        if (probe?.ExitCode != 0)
        {
            Needs.Lacks($"{Python} has no confluent_kafka.");
        }
    }
}
