using System.Text;
using Confluent.Kafka;
using Report = Confluent.Kafka.DeliveryReport<byte[]?, byte[]?>;

namespace SvStream.Kafka.Client;

/// <summary>
/// A producer that loses nothing: it waits when its queue is full, and knows what has been delivered.
/// </summary>
/// <remarks>One thread sends. Delivery reports arrive on the client's own.</remarks>
internal sealed class Outbox : IDisposable
{
    private readonly IProducer<byte[]?, byte[]?> _producer;
    private readonly Complaints _complaints;
    private readonly Action _wait;
    private Tally _tally;
    private Task _delivered = Task.CompletedTask;

    /// <param name="connection">The brokers.</param>
    /// <param name="complaints">Told of each record that cannot be delivered.</param>
    /// <param name="wait">Lets a moment pass while the queue is full, or throws to give up.</param>
    public Outbox(Connection connection, Complaints complaints, Action wait)
    {
        (_complaints, _wait, _tally) = (complaints, wait, new Tally(complaints));
        _producer = connection.Build(new ProducerBuilder<byte[]?, byte[]?>(connection.ForProducer())
            .SetErrorHandler((_, error) => complaints.Hear(error))
            .SetLogHandler((_, message) => complaints.Hear(message))
            .Build);
        Admin = new DependentAdminClientBuilder(_producer.Handle).Build();
    }

    /// <summary>Shares the producer's connections.</summary>
    public IAdminClient Admin { get; }

    public void Send(string topic, string? key, byte[] value)
    {
        _tally.Add();
        Produce(new TopicPartition(topic, Partition.Any), key, value, _tally.OnReport);
    }

    /// <summary>Ends when all that <see cref="Send"/> has been given so far is delivered.</summary>
    public Task Delivered()
    {
        var closed = _tally.Close();
        _tally = new Tally(_complaints);
        return _delivered = _delivered.IsCompletedSuccessfully ? closed : Task.WhenAll(_delivered, closed);
    }

    /// <summary>Sends a record to a chosen partition, and gives its offset.</summary>
    public Task<long> Append(TopicPartition partition, string key, byte[]? value)
    {
        var offset = new TaskCompletionSource<long>();
        Produce(partition, key, value, report => _ = report.Error.IsError
            ? offset.TrySetException(Undelivered(_complaints, report.Topic, report.Error))
            : offset.TrySetResult(report.Offset));
        return offset.Task;
    }

    public void Dispose()
    {
        Admin.Dispose();
        _producer.Dispose();
    }

    private static FaultException Undelivered(Complaints complaints, string topic, Error error) =>
        complaints.Fail($"a record could not be written to the topic '{topic}': {error.Reason}");

    private void Produce(TopicPartition partition, string? key, byte[]? value, Action<Report> onReport)
    {
        var message =
            new Message<byte[]?, byte[]?> { Key = key is null ? null : Encoding.UTF8.GetBytes(key), Value = value };
        while (true)
        {
            try
            {
                _producer.Produce(partition, message, onReport);
                return;
            }
            catch (KafkaException full) when (full.Error.Code == ErrorCode.Local_QueueFull)
            {
                _complaints.ThrowIfFailed();
                _wait();
            }
            catch (KafkaException error)
            {
                throw Undelivered(_complaints, partition.Topic, error.Error);
            }
        }
    }

    /// <summary>Counts the records that are under way, from one call of <see cref="Delivered"/> to the next.</summary>
    private sealed class Tally
    {
        private readonly TaskCompletionSource _done = new();

        // The one stands for the records still to come, until the tally is closed.
        private int _pending = 1;

        public Tally(Complaints complaints) => OnReport = report =>
        {
            if (report.Error.IsError)
            {
                _done.TrySetException(Undelivered(complaints, report.Topic, report.Error));
            }

            Subtract();
        };

        public Action<Report> OnReport { get; }

        public void Add() => Interlocked.Increment(ref _pending);

        public Task Close()
        {
            Subtract();
            return _done.Task;
        }

        private void Subtract()
        {
            if (Interlocked.Decrement(ref _pending) == 0)
            {
                _done.TrySetResult();
            }
        }
    }
}
