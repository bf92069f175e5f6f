using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Confluent.Kafka;
using SvStream.Kafka.Protocol;
using Place = SvStream.Kafka.Client.Parcel.Place;

namespace SvStream.Kafka.Client;

/// <summary>
/// A group's consumer of one topic, on a thread of its own, since taking a message from the client costs as much as all
/// that is done with it. Messages and the group's decisions reach the worker in the order in which they came.
/// </summary>
internal sealed class Subscription : IDisposable, IDeserializer<Place>
{
    /// <summary>How far the consumer may be ahead of the worker.</summary>
    private const int Parcels = 8;

    private const int IdleWaitMilliseconds = 20;

    /// <summary>
    /// Under KIP-848 the client says nothing of an empty share, so by this time it is taken to have one.
    /// </summary>
    private const long SilentJoinMilliseconds = 5000;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly IConsumer<Place, Place> _consumer;
    private readonly Complaints _complaints;
    private readonly Action<Parcel> _post;
    private readonly Thread _thread;
    private readonly BlockingCollection<Parcel> _empty = [];
    private readonly CancellationTokenSource _closing = new();
    private readonly List<TopicPartition> _toPause = [];
    private readonly ConcurrentQueue<TopicPartition> _toResume = [];
    private readonly long _joinWait;
    private Parcel _parcel;
    private long _joinedAt;

    public Subscription(Connection connection, string group, string topic, Complaints complaints, Action<Parcel> post)
    {
        (Topic, _complaints, _post) = (topic, complaints, post);
        for (var i = 0; i < Parcels; i++)
        {
            _empty.Add(new Parcel(topic, _empty.Add));
        }

        _parcel = _empty.Take();
        _joinWait = connection.BrokersAssign ? SilentJoinMilliseconds : long.MaxValue / 2;
        _joinedAt = Environment.TickCount64 + _joinWait;
        var config = connection.ForMember(group);

        // The client makes a new string of the topic's name for each message, unless it is told not to.
        config["dotnet.consumer.consume.result.fields"] = "timestamp";
        _consumer = connection.Build(new ConsumerBuilder<Place, Place>(config)
            .SetKeyDeserializer(this)
            .SetValueDeserializer(this)
            .SetErrorHandler((_, error) => complaints.Hear(error))
            .SetLogHandler((_, message) => complaints.Hear(message))
            .SetPartitionsAssignedHandler((_, partitions) => OnAssigned(partitions))
            .SetPartitionsRevokedHandler((_, partitions) => OnLeaving(partitions, lost: false))
            .SetPartitionsLostHandler((_, partitions) => OnLeaving(partitions, lost: true))
            .Build);
        _consumer.Subscribe(topic);
        _thread = new Thread(Run) { Name = "consume", IsBackground = true };
        _thread.Start();
    }

    public string Topic { get; }

    /// <inheritdoc cref="IBroker.HasJoined"/>
    public bool HasJoined => Environment.TickCount64 >= Volatile.Read(ref _joinedAt);

    /// <summary>It takes effect on the consumer's thread, and so after the pause that it ends.</summary>
    public void Resume(int partition) => _toResume.Enqueue(new TopicPartition(Topic, partition));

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
                if (refusal.Error.Code is not (ErrorCode.RebalanceInProgress or ErrorCode.IllegalGeneration))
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
        _closing.Cancel();

        // Leaving waits for brokers that may be gone.
        _thread.Join(Patience);
    }

    Place IDeserializer<Place>.Deserialize(ReadOnlySpan<byte> data, bool isNull, SerializationContext context) =>
        _parcel.Store(data);

    private void Run()
    {
        try
        {
            while (!_closing.IsCancellationRequested)
            {
                Step();
            }
        }
        catch (Exception error)
        {
            var failure = ExceptionDispatchInfo.Capture(error);
            Tell(_ => failure.Throw());
        }

        try
        {
            _consumer.Close();
        }
        catch (KafkaException)
        {
            // The group finds out by its timeout.
        }
    }

    /// <summary>Takes one message, and posts the parcel when it is full or nothing more is at hand.</summary>
    private void Step()
    {
        ConsumeResult<Place, Place>? result = null;
        try
        {
            result = _consumer.Consume(_parcel.Count > 0 ? 0 : IdleWaitMilliseconds);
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

        while (_toResume.TryDequeue(out var partition))
        {
            _consumer.Resume([partition]);
        }

        if (result is not null)
        {
            _parcel.Add(result);
        }

        if (_parcel.IsFull || (result is null && _parcel.Count > 0))
        {
            Post();
        }
    }

    private void Post()
    {
        _post(_parcel);
        try
        {
            _parcel = _empty.Take(_closing.Token);
        }
        catch (OperationCanceledException)
        {
            _parcel = new Parcel(Topic, _ => { });
        }
    }

    /// <summary>Has the worker do something after the messages so far, and waits until it has.</summary>
    private void Tell(Action<IMember> news)
    {
        if (_closing.IsCancellationRequested)
        {
            return;
        }

        var done = new TaskCompletionSource();
        _parcel.Then = member =>
        {
            news(member);
            done.SetResult();
        };
        Post();
        Task.WaitAny(done.Task, Task.Delay(Timeout.Infinite, _closing.Token));
    }

    /// <summary>
    /// Fixes the offsets before the state is read, so that the state is sure to cover what lies before them.
    /// </summary>
    private List<TopicPartitionOffset> OnAssigned(List<TopicPartition> partitions)
    {
        var committed = FindCommitted(partitions);
        var starts = committed.ToDictionary(
            start => new Source(start.Topic, start.Partition), start => Math.Max(start.Offset, 0));
        _toPause.AddRange(partitions);
        Tell(member => member.Assigned(starts));
        Volatile.Write(ref _joinedAt, 0);
        return committed;
    }

    private void OnLeaving(List<TopicPartitionOffset> partitions, bool lost)
    {
        var sources = partitions.ConvertAll(partition => new Source(partition.Topic, partition.Partition));
        Volatile.Write(ref _joinedAt, lost ? Environment.TickCount64 + _joinWait : _joinedAt);
        _toPause.RemoveAll(partition => sources.Contains(new Source(partition.Topic, partition.Partition)));
        Tell(member => (lost ? member.Lost : (Action<IReadOnlyList<Source>>)member.Revoked)(sources));

        // A resume that is still waiting must not end the pause of a later assignment.
        for (var left = _toResume.Count; left > 0 && _toResume.TryDequeue(out var waiting); left--)
        {
            if (!sources.Contains(new Source(Topic, waiting.Partition)))
            {
                _toResume.Enqueue(waiting);
            }
        }
    }

    private List<TopicPartitionOffset> FindCommitted(List<TopicPartition> partitions)
    {
        while (partitions.Count > 0 && !_closing.IsCancellationRequested)
        {
            try
            {
                return _consumer.Committed(partitions, Patience);
            }
            catch (KafkaException error)
            {
                _complaints.Hear(error.Error);
                _closing.Token.WaitHandle.WaitOne(IdleWaitMilliseconds);
            }
        }

        return partitions.ConvertAll(partition => new TopicPartitionOffset(partition, Offset.Unset));
    }
}
