using System.Text;
using Confluent.Kafka;
using SvStream.Kafka.Protocol;

namespace SvStream.Kafka.Client;

/// <summary>
/// Reads partitions of the state topic. It keeps its consumers, as connecting takes longer than reading.
/// </summary>
internal sealed class StateReaders(Connection connection, string group, Complaints complaints) : IDisposable
{
    private readonly Stack<IConsumer<byte[]?, byte[]?>> _idle = [];

    /// <inheritdoc cref="IBroker.ReadState"/>
    public IEnumerable<StateMessage?> Read(TopicPartition partition, long from)
    {
        var consumer = _idle.Count > 0 ? _idle.Pop() : Connect();
        try
        {
            consumer.Assign(new TopicPartitionOffset(partition, from == 0 ? Offset.Beginning : from));

            // Compaction may have removed the last offsets, so only the client's word marks the end.
            for (var result = Consume(consumer); result is not { IsPartitionEOF: true }; result = Consume(consumer))
            {
                yield return result?.Message is { } message
                    ? new StateMessage(result.Offset, Encoding.UTF8.GetString(message.Key ?? []), message.Value)
                    : null;
            }
        }
        finally
        {
            consumer.Unassign();
            _idle.Push(consumer);
        }
    }

    public void Dispose()
    {
        while (_idle.TryPop(out var consumer))
        {
            consumer.Dispose();
        }
    }

    private IConsumer<byte[]?, byte[]?> Connect() =>
        connection.Build(new ConsumerBuilder<byte[]?, byte[]?>(connection.ForReader(group))
            .SetErrorHandler((_, error) => complaints.Hear(error))
            .SetLogHandler((_, message) => complaints.Hear(message))
            .Build);

    private ConsumeResult<byte[]?, byte[]?>? Consume(IConsumer<byte[]?, byte[]?> consumer)
    {
        try
        {
            return consumer.Consume(TimeSpan.Zero);
        }
        catch (ConsumeException error)
        {
            complaints.Hear(error.Error);
            return null;
        }
    }
}
