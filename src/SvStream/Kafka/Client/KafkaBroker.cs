using Confluent.Kafka;
using Confluent.Kafka.Admin;
using Serilog;
using SvStream.Kafka.Protocol;

namespace SvStream.Kafka.Client;

/// <summary>The protocol's broker, made of real clients.</summary>
internal sealed class KafkaBroker : IBroker, IDisposable
{
    private static readonly ListOffsetsOptions EndOptions = new() { RequestTimeout = TimeSpan.FromSeconds(3) };

    private readonly Connection _connection;
    private readonly Topics _topics;
    private readonly Complaints _complaints;
    private readonly Outbox _outbox;
    private readonly TopicSetup _setup;
    private readonly StateReaders _readers;
    private readonly CancellationTokenSource _givingUp = new();
    private readonly CancellationTokenRegistration _stopping;
    private Inbox? _inbox;

    /// <summary>
    /// Makes the clients. After <paramref name="stop"/>, any wait for the brokers soon ends in a fault.
    /// </summary>
    public KafkaBroker(Connection connection, Topics topics, ILogger log, CancellationToken stop)
    {
        (_connection, _topics) = (connection, topics);
        _complaints = new Complaints(connection, log);
        _outbox = new Outbox(connection, _complaints, Wait);
        _setup = new TopicSetup(_outbox.Admin, _complaints, log);
        _readers = new StateReaders(connection, topics.Group, _complaints);
        _stopping = stop.Register(() => _givingUp.CancelAfter(Worker.DrainTime));
    }

    /// <summary>The partitions that each topic had at start-up.</summary>
    public IReadOnlyDictionary<string, int> Partitions => _setup.Partitions;

    public bool HasJoined => _inbox is { HasJoined: true };

    public static FaultException Unsaved() => new(
        "stopped before the brokers took the latest state; nothing is lost, as the next start repeats the work");

    /// <summary>
    /// Tries once to find or create the topics, and then joins the group. Gives what it waits for, or null.
    /// </summary>
    public string? Join(IReadOnlyList<string> inputs, IReadOnlyList<string> outputs)
    {
        var waiting = _setup.Ensure([.. inputs, .. outputs, _topics.State], _topics.State, _topics.Partitions);
        _inbox = waiting is null ? new Inbox(_connection, _topics, inputs, _complaints) : null;
        return waiting;
    }

    public bool Poll(TimeSpan wait, IMember member, out Delivery delivery)
    {
        _complaints.ThrowIfFailed();
        return _inbox!.Poll(wait, member, out delivery);
    }

    public void Resume(Source source) => _inbox!.Resume(source);

    public async Task<long[]?> FindEnds(IReadOnlyList<Source> sources)
    {
        // An instance without partitions still needs to know whether the brokers answer.
        var asked = sources.DefaultIfEmpty(new Source(_topics.Ticks, 0)).Select(source => new TopicPartitionOffsetSpec
        {
            TopicPartition = new TopicPartition(source.Topic, source.Partition),
            OffsetSpec = OffsetSpec.Latest(),
        });
        try
        {
            var answer = await _outbox.Admin.ListOffsetsAsync(asked, EndOptions);
            var ends = answer.ResultInfos.Select(info => info.TopicPartitionOffsetError)
                .ToDictionary(end => new Source(end.Topic, end.Partition), end => end.Offset.Value);
            return sources.All(source => ends.GetValueOrDefault(source, -1) >= 0)
                ? [.. sources.Select(source => ends[source])]
                : null;
        }
        catch (KafkaException)
        {
            return null;
        }
    }

    public void Send(string topic, string? key, byte[] value) => _outbox.Send(topic, key, value);

    public Task Delivered() => _outbox.Delivered();

    public Task<long> Append(Source source, string key, byte[]? value) => _outbox.Append(StateOf(source), key, value);

    public IEnumerable<StateMessage?> ReadState(Source source, long from) => _readers.Read(StateOf(source), from);

    public Task<bool> Commit(Source source, long position) => _inbox!.Commit(source, position);

    public void Wait()
    {
        _complaints.ThrowIfFailed();
        if (_givingUp.Token.WaitHandle.WaitOne(1))
        {
            throw Unsaved();
        }
    }

    public void Dispose()
    {
        _stopping.Dispose();
        _inbox?.Dispose();
        _readers.Dispose();
        _outbox.Dispose();
        _givingUp.Dispose();
    }

    private TopicPartition StateOf(Source source) => new(_topics.State, source.Partition % Partitions[_topics.State]);
}
