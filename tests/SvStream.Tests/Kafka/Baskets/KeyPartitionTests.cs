using Confluent.Kafka;
using SvStream.Kafka.Baskets;

namespace SvStream.Tests.Kafka.Baskets;

public class KeyPartitionTests
{
    [Fact]
    public async Task A_key_is_expected_where_the_client_s_Java_partitioner_sends_it()
    {
        using var cluster = new Cluster(partitions: 13);
        var config = new ProducerConfig { BootstrapServers = cluster.Address, Partitioner = Partitioner.Murmur2Random };
        using var producer = new ProducerBuilder<string, string>(config).Build();
        string[] keys = ["A", "GE", "SPY", "ACME", "BRK.B", "EURUSD", "BTC/USD", "Société Générale", "日経225"];

        var sent = await Task.WhenAll(
            keys.Select(key => producer.ProduceAsync(cluster.Topic("ticks"), new() { Key = key, Value = "" })));

        Assert.Equal(sent.Select(result => result.Partition.Value), keys.Select(key => KeyPartition.Of(key, 13)));
    }
}
