using Confluent.Kafka;
using SvStream.Kafka.Protocol;

namespace SvStream.Kafka.Client;

/// <summary>
/// The consumer of one topic. It copies each message into buffers of its own, and so allocates nothing for it.
/// </summary>
internal sealed class Inbox : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);
    private static readonly long LastMillisecond = DateTimeOffset.MaxValue.ToUnixTimeMilliseconds();

    private readonly IConsumer<int, int> _consumer;
    private readonly Complaints _complaints;
    private readonly Action _wait;
    private readonly string _topic;
    private readonly Bytes _key = new();
    private readonly Bytes _value = new();
    private readonly HashSet<Source> _paused = [];
    private readonly List<TopicPartition> _toPause = [];
    private readonly List<(Source Source, ConsumeResult<int, int> Result, byte[] Key, byte[] Value)> _early = [];
    private IMember? _member;

    public Inbox(Connection connection, string group, string topic, Complaints complaints, Action wait)
    {
        (_complaints, _wait, _topic) = (complaints, wait, topic);
        var config = connection.ForMember(group);

        // The client makes a new string of the topic's name for each message, unless it is told not to.
        config["dotnet.consumer.consume.result.fields"] = "timestamp";
        _consumer = connection.Build(new ConsumerBuilder<int, int>(config)
            .SetKeyDeserializer(_key)
            .SetValueDeserializer(_value)
            .SetErrorHandler((_, error) => complaints.Hear(error))
            .SetLogHandler((_, message) => complaints.Hear(message))
            .SetPartitionsAssignedHandler((_, partitions) => OnAssigned(partitions))
            .SetPartitionsRevokedHandler((_, partitions) => _member?.Revoked(Release(partitions)))
            .SetPartitionsLostHandler((_, partitions) => OnLost(partitions))
            .Build);
        _consumer.Subscribe(topic);
    }

    public string Topic => _topic;

    /// <inheritdoc cref="IBroker.HasJoined"/>
    public bool HasJoined { get; private set; }

    /// <inheritdoc cref="IBroker.Poll"/>
    public bool Poll(TimeSpan wait, IMember member, out Delivery delivery)
    {
        _member = member;
        if (_early.Count > 0 && _early.FindIndex(early => !_paused.Contains(early.Source)) is >= 0 and var index)
        {
            var (source, early, key, value) = _early[index];
            _early.RemoveAt(index);
            delivery = Deliver(source, early, key, value);
            return true;
        }

        delivery = default;
        if (Consume(wait) is not { } result)
        {
            return false;
        }

        var from = new Source(_topic, result.Partition);
        if (_paused.Count > 0 && _paused.Contains(from))
        {
            // A partition can be paused only after the call that assigned it, which may bring its first message too.
            _early.Add((from, result, _key.Span.ToArray(), _value.Span.ToArray()));
            return false;
        }

        delivery = Deliver(from, result, _key.Span, _value.Span);
        return true;
    }

    public void Resume(Source source)
    {
        _paused.Remove(source);
        _consumer.Resume([new TopicPartition(source.Topic, source.Partition)]);
    }

    /// <inheritdoc cref="IBroker.Commit"/>
    public Task<bool> Commit(Source source, long position) => Task.Factory.StartNew(
        () =>
        {
            try
            {
                _consumer.Commit([new TopicPartitionOffset(source.Topic, source.Partition, position)]);
                return true;
            }
            catch (KafkaException refusal)
            {
                // A commit that meets a rebalance is refused in the ordinary course, and is tried again.
                if (refusal.Error.Code != ErrorCode.RebalanceInProgress)
                {
                    _complaints.Hear(
                        new Error(refusal.Error.Code, $"{source} was not committed: {refusal.Error.Reason}"));
                }

                return false;
            }
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    /// <summary>Leaves the group, so that the others need not wait for a timeout. Nothing more is saved.</summary>
    public void Dispose()
    {
        _member = null;

        // Leaving waits for brokers that may be gone.
        Task.WaitAny([Task.Run(_consumer.Close)], Patience);
    }

    private static Delivery Deliver(
        Source source, ConsumeResult<int, int> result, ReadOnlySpan<byte> key, ReadOnlySpan<byte> value)
    {
        var milliseconds = result.Message?.Timestamp.UnixTimestampMs ?? 0;
        return new Delivery
        {
            Source = source,
            Offset = result.Offset,
            IsEnd = result.IsPartitionEOF,
            Key = key,
            Value = value,
            Timestamp = milliseconds > 0 && milliseconds <= LastMillisecond
                ? DateTime.UnixEpoch.AddTicks(milliseconds * TimeSpan.TicksPerMillisecond)
                : null,
        };
    }

    private ConsumeResult<int, int>? Consume(TimeSpan wait)
    {
        ConsumeResult<int, int>? result = null;
        try
        {
            result = _consumer.Consume(wait);
        }
        catch (ConsumeException error)
        {
            _complaints.Hear(error.Error);
        }

        if (_toPause.Count > 0)
        {
            _consumer.Pause(_toPause);
            _toPause.Clear();
        }

        return result;
    }

    /// <summary>
    /// Fixes the offsets before the state is read, so that the state is sure to cover what lies before them.
    /// </summary>
    private List<TopicPartitionOffset> OnAssigned(List<TopicPartition> partitions)
    {
        var committed = _member is null
            ? partitions.ConvertAll(partition => new TopicPartitionOffset(partition, Offset.Unset))
            : FindCommitted(partitions);
        var starts = committed.ToDictionary(
            start => new Source(start.Topic, start.Partition), start => Math.Max(start.Offset, 0));
        _toPause.AddRange(partitions);
        _paused.UnionWith(starts.Keys);
        HasJoined = true;
        _member?.Assigned(starts);
        return committed;
    }

    private void OnLost(List<TopicPartitionOffset> partitions)
    {
        HasJoined = false;
        _member?.Lost(Release(partitions));
    }

    private List<TopicPartitionOffset> FindCommitted(List<TopicPartition> partitions)
    {
        while (partitions.Count > 0)
        {
            try
            {
                return _consumer.Committed(partitions, Patience);
            }
            catch (KafkaException error)
            {
                _complaints.Hear(error.Error);
                _complaints.ThrowIfFailed();
                _wait();
            }
        }

        return [];
    }

    private List<Source> Release(List<TopicPartitionOffset> partitions)
    {
        var sources = partitions.ConvertAll(partition => new Source(partition.Topic, partition.Partition));
        _paused.ExceptWith(sources);
        _early.RemoveAll(early => sources.Contains(early.Source));
        _toPause.RemoveAll(partition => sources.Contains(new Source(partition.Topic, partition.Partition)));
        return sources;
    }

    /// <summary>Keeps the bytes of the latest key or value.</summary>
    private sealed class Bytes : IDeserializer<int>
    {
        private byte[] _buffer = new byte[1024];
        private int _length;

        public ReadOnlySpan<byte> Span => _buffer.AsSpan(0, _length);

        public int Deserialize(ReadOnlySpan<byte> data, bool isNull, SerializationContext context)
        {
            _buffer = data.Length <= _buffer.Length ? _buffer : new byte[data.Length + (data.Length / 4)];
            data.CopyTo(_buffer);
            return _length = data.Length;
        }
    }
}
