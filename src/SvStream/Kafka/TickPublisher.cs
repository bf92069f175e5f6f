using System.Buffers;
using System.Diagnostics;
using Serilog;
using SvStream.Engine;
using SvStream.Engine.Settings;
using SvStream.Formats.Writing;
using SvStream.Kafka.Client;

namespace SvStream.Kafka;

/// <summary>Writes ticks to the topic of ticks. Unlike the service, it gives up on brokers that stay away.</summary>
internal sealed class TickPublisher : IDisposable
{
    private readonly Connection _connection;
    private readonly Topics _topics;
    private readonly TimeSpan _patience;
    private readonly Complaints _complaints;
    private readonly Outbox _outbox;
    private readonly TopicSetup _setup;
    private readonly ArrayBufferWriter<byte> _buffer = new();
    private readonly Stopwatch _waiting = new();

    public TickPublisher(Connection connection, Topics topics, TimeSpan patience, ILogger log)
    {
        (_connection, _topics, _patience) = (connection, topics, patience);
        _complaints = new Complaints(connection, log);
        _outbox = new Outbox(connection, _complaints, () => Wait("the brokers", 1));
        _setup = new TopicSetup(_outbox.Admin, _complaints, log);
    }

    public long Sent { get; private set; }

    public void Send(string symbol, in Tick tick)
    {
        while (Sent == 0 && _setup.Ensure([_topics.Ticks], compacted: null, _topics.Partitions) is { } awaited)
        {
            Wait(awaited, 200);
        }

        _complaints.ThrowIfFailed();
        _buffer.ResetWrittenCount();
        RecordJson.Write(symbol, tick, _buffer);
        _outbox.Send(_topics.Ticks, symbol, _buffer.WrittenSpan.ToArray());
        _waiting.Reset();
        Sent++;
    }

    /// <summary>Waits until the brokers hold every tick.</summary>
    public void Flush()
    {
        for (var delivered = _outbox.Delivered(); !delivered.IsCompletedSuccessfully;)
        {
            Wait("the brokers", 1);
        }
    }

    public void Dispose() => _outbox.Dispose();

    private void Wait(string awaited, int milliseconds)
    {
        _complaints.ThrowIfFailed();
        _waiting.Start();
        if (_waiting.Elapsed >= _patience)
        {
            var cause = _complaints.LastTrouble is { } trouble ? $": {trouble}" : "";
            throw new FaultException(
                $"gave up after waiting {BarSize.Spell(_patience)} for {awaited} ({_connection.Brokers}){cause}");
        }

        Thread.Sleep(milliseconds);
    }
}
