using System.Diagnostics;
using System.Text;
using Confluent.Kafka;
using SvStream.Kafka.Client;
using SvStream.Tests.Kafka;

namespace StreamSv.Benchmarks.Serving;

/// <summary>A mock broker in this process, with <c>serve</c> or its peer working on it.</summary>
internal sealed class Bench : IDisposable
{
    private readonly MockCluster _mock = new();
    private readonly List<Process> _processes = [];
    private readonly string[] _flags;

    /// <param name="partitions">The partitions of the topic of ticks.</param>
    /// <param name="settings">Client settings, for the service and its peer alike.</param>
    public Bench(int partitions, params (string Name, string Value)[] settings)
    {
        _flags = [.. settings.SelectMany(setting => new[] { "-X", $"{setting.Name}={setting.Value}" })];
        _mock.CreateTopic("ticks", partitions);
        Connection = new Connection(_mock.Address, settings.ToDictionary());
    }

    /// <summary>The service's own client settings, which its peers use too.</summary>
    public Connection Connection { get; }

    public static byte[] Tick(string symbol, long milliseconds, double price) => Encoding.UTF8.GetBytes(
        $$"""{"symbol":"{{symbol}}","time":{{1_704_067_200_000 + milliseconds}},"price":{{price:F3}},"size":100}""");

    /// <summary>Starts the program, under a group of its own whose output topics have one partition.</summary>
    public Process Serve(string group, params string[] flags)
    {
        CreateOutputs(group);
        var program = Path.Combine(AppContext.BaseDirectory, "svstream");
        string[] where =
            ["--brokers", _mock.Address, "--group", group, "--http", "127.0.0.1:0", "--log-level", "error"];
        _processes.Add(Process.Start(program, ["serve", .. where, .. _flags, .. flags]));
        return _processes[^1];
    }

    public void CreateOutputs(string group)
    {
        foreach (var suffix in new[] { "volatility", "alerts", "parameters", "rejects", "state" })
        {
            _mock.CreateTopic($"{group}.{suffix}", 1);
        }
    }

    public IProducer<byte[], byte[]> Producer(params (string Name, string Value)[] settings)
    {
        var config = Connection.ForProducer();
        Array.ForEach(settings, setting => config[setting.Name] = setting.Value);
        return new ProducerBuilder<byte[], byte[]>(config).SetLogHandler((_, _) => { }).Build();
    }

    public IConsumer<byte[], byte[]> Member(string group)
    {
        var consumer = new ConsumerBuilder<byte[], byte[]>(Connection.ForMember(group)).Build();
        consumer.Subscribe("ticks");
        return consumer;
    }

    public IConsumer<byte[], byte[]> Reader(string topic, int fetchWaitMilliseconds)
    {
        var config = Connection.ForReader("reader");
        config["enable.partition.eof"] = "false";
        config["fetch.wait.max.ms"] = $"{fetchWaitMilliseconds}";
        var consumer = new ConsumerBuilder<byte[], byte[]>(config).Build();
        consumer.Assign(new TopicPartitionOffset(topic, 0, Offset.Beginning));
        return consumer;
    }

    public void StopServing()
    {
        foreach (var process in _processes)
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }

        _processes.Clear();
    }

    public void Dispose()
    {
        StopServing();
        _mock.Dispose();
    }
}
