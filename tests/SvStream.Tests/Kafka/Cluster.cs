using System.Text;
using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace SvStream.Tests.Kafka;

/// <summary>
/// Brokers for one test: a mock of its own, or those that TEST_KAFKA_BROKERS names, with topics of its own.
/// </summary>
internal sealed class Cluster : IDisposable
{
    private readonly MockCluster? _mock;
    private readonly IProducer<byte[]?, byte[]?> _producer;

    /// <param name="partitions">The partitions of each topic.</param>
    /// <param name="mustBeMock">For a test that breaks the broker.</param>
    public Cluster(int partitions = 4, bool mustBeMock = false)
    {
        var real = Environment.GetEnvironmentVariable("TEST_KAFKA_BROKERS");
        _mock = mustBeMock || string.IsNullOrEmpty(real) ? new MockCluster() : null;
        Address = _mock?.Address ?? real!;
        var config = new ProducerConfig
        {
            BootstrapServers = Address,
            EnableIdempotence = true,
            Partitioner = Partitioner.Murmur2Random,
            CompressionType = CompressionType.Lz4,
            MessageMaxBytes = 4 << 20,
            ReconnectBackoffMaxMs = 200,
        };
        _producer = new ProducerBuilder<byte[]?, byte[]?>(config).SetLogHandler((_, _) => { }).Build();
        Partitions = partitions;
        Array.ForEach(
            ["ticks", "volatility", "alerts", "parameters", "rejects", "covariance", "bars", "state"], Create);
    }

    public string Address { get; }

    public string Group { get; } = $"test-{Guid.NewGuid():N}";

    public int Partitions { get; }

    public MockCluster Mock => _mock!;

    /// <summary>The flags that point <c>publish</c> here.</summary>
    public string[] Flags => ["--brokers", Address, "--ticks-topic", Topic("ticks")];

    public string Topic(string suffix) => $"{Group}.{suffix}";

    public void Send(string? key, string value, int? partition = null) =>
        Send(key is null ? null : Encoding.UTF8.GetBytes(key), Encoding.UTF8.GetBytes(value), partition);

    public void Send(byte[]? key, byte[]? value, int? partition = null) =>
        _producer.Produce(
            new TopicPartition(Topic("ticks"), partition ?? Partition.Any), new() { Key = key, Value = value });

    public void Flush() => Assert.Equal(0, _producer.Flush(Patience.Limit));

    /// <summary>Whether the group has committed every tick, so that every record they cause has been written.</summary>
    public bool IsAllCommitted()
    {
        using var consumer = Connect();
        var partitions = Enumerable.Range(0, Partitions)
            .Select(partition => new TopicPartition(Topic("ticks"), partition));
        return consumer.Committed(partitions, Patience.Limit).TrueForAll(committed =>
            Math.Max(committed.Offset, 0)
            == consumer.QueryWatermarkOffsets(committed.TopicPartition, Patience.Limit).High);
    }

    /// <summary>All that a topic holds now, each partition in its order.</summary>
    public List<Message<byte[]?, byte[]?>> Read(string suffix)
    {
        using var consumer = Connect();
        consumer.Assign(Enumerable.Range(0, Partitions)
            .Select(partition => new TopicPartitionOffset(Topic(suffix), partition, Offset.Beginning)));
        var results = new List<ConsumeResult<byte[]?, byte[]?>>();
        for (var ended = new HashSet<int>(); ended.Count < Partitions;)
        {
            var result = consumer.Consume(Patience.Limit) ?? throw new TimeoutException($"Cannot read {suffix}.");
            if (result.IsPartitionEOF)
            {
                ended.Add(result.Partition);
            }
            else
            {
                results.Add(result);
            }
        }

        var dropped = _mock is not null
            && results.GroupBy(result => result.Partition).Any(partition => partition.First().Offset > 0);
        Assert.False(dropped, $"The test wrote more to {suffix} than the mock keeps.");
        return results.ConvertAll(result => result.Message);
    }

    public List<string> ReadText(string suffix) =>
        Read(suffix).ConvertAll(message => Encoding.UTF8.GetString(message.Value!));

    public void Dispose()
    {
        _producer.Dispose();
        _mock?.Dispose();
    }

    private IConsumer<byte[]?, byte[]?> Connect() => new ConsumerBuilder<byte[]?, byte[]?>(
        new ConsumerConfig
        {
            BootstrapServers = Address,
            GroupId = Group,
            EnableAutoCommit = false,
            EnablePartitionEof = true,
            FetchWaitMaxMs = 10,
        }).SetLogHandler((_, _) => { }).Build();

    private void Create(string suffix)
    {
        if (_mock is not null)
        {
            _mock.CreateTopic(Topic(suffix), Partitions);
            return;
        }

        using var admin = new DependentAdminClientBuilder(_producer.Handle).Build();
        var configs = new Dictionary<string, string>
        {
            ["cleanup.policy"] = suffix == "state" ? "compact" : "delete",
            ["max.message.bytes"] = "4194304",
        };
        var topic = new TopicSpecification { Name = Topic(suffix), NumPartitions = Partitions, Configs = configs };
        admin.CreateTopicsAsync([topic]).Wait();
    }
}
