using System.Reactive.Subjects;
using SvStream.Engine;
using SvStream.Engine.Records;
using SvStream.Formats.Writing;
using SvStream.Kafka.Baskets;
using SvStream.Kafka.Protocol;

namespace SvStream.Kafka;

/// <summary>
/// The symbols of one partition of ticks: from a message to the engine, and from its records to the sinks.
/// </summary>
internal sealed class TickMachines : IKeyedMachines
{
    private readonly Shard _shard;
    private readonly TickFeed _feed;
    private readonly Market _market;
    private readonly BarRelay _relay;
    private readonly Subject<Output> _outputs = new();

    /// <summary>When the message now being applied was sent; null if it does not say.</summary>
    private DateTime? _sent;
    private bool _byWallClock;

    public TickMachines(Shard shard, TickFeed feed)
    {
        (_shard, _feed) = (shard, feed);
        _market = feed.NewMarket(_outputs.OnNext);
        _relay = feed.NewRelay(shard);
        _outputs.Subscribe(Produce);
        _outputs.Subscribe(_relay.Accept);
        _outputs.Subscribe(feed.Link.Outputs.OnNext);
    }

    public bool HasRoom => _market.HasRoom;

    public void Apply(in Delivery delivery)
    {
        (_sent, _byWallClock) = (delivery.Timestamp, false);
        _feed.Link.Live = _shard.IsLive;
        _feed.Link.CountTicks();
        var origin = new Origin(delivery.Source.Partition, delivery.Offset);
        foreach (ref readonly var input in _feed.Reader.Read(delivery.Value, delivery.Key, delivery.Timestamp, origin))
        {
            var admission = input.Reject is null ? _shard.Admit(input.Symbol) : Admission.Apply;
            if (admission == Admission.New)
            {
                Begin(input);
            }
            else if (admission == Admission.Apply)
            {
                _market.Accept(input);
            }
        }
    }

    public void TimePassed(TimeSpan elapsed)
    {
        (_sent, _byWallClock) = (null, true);
        _feed.Link.Live = _shard.IsLive;
        _market.TimePassed(elapsed);
        _relay.TimePassed(elapsed);
    }

    public bool Holds(string key) => _market.Holds(key);

    public byte[] Save(string key) => _market.Save(key);

    public void Restore(string key, byte[] state)
    {
        foreach (var standing in _market.Restore(key, state))
        {
            _feed.Link.Restore(standing);
        }

        _feed.CheckHome(key, _shard);
    }

    public void Check(string key, byte[] state) => _market.Check(key, state);

    public void Remove(string key)
    {
        _market.Remove(key);
        _feed.Link.Forget(key);
    }

    public void Dispose()
    {
        _market.Symbols.ToList().ForEach(Remove);
        _market.Dispose();
        _outputs.Dispose();
        _feed.Close(_shard);
    }

    private void Begin(in Input first)
    {
        if (HasRoom && _feed.Settings.History.Of(first.Symbol) is { } past)
        {
            _market.WarmUp(first.Symbol, past);
        }

        _market.Accept(first);
        if (Holds(first.Symbol))
        {
            _feed.CheckHome(first.Symbol, _shard);
        }
    }

    private void Produce(Output output)
    {
        var (topic, key) = _feed.Settings.Topics.Route(output);
        _shard.Send(topic, key, RecordJson.ToBytes(output));

        // Rereading the ticks would close a bar again, but would not raise a stale alert again to resolve it.
        if (_byWallClock && key is not null)
        {
            _shard.ChangedByTime(key, urgent: output is Alert { Kind: AlertKind.Stale });
        }

        if (output is Estimate && _sent is { } sent && _shard.IsLive)
        {
            _feed.Link.ObserveLatency(TimeSpan.FromTicks(Math.Max((DateTime.UtcNow - sent).Ticks, 0)));
        }
    }
}
