using System.Text;
using SvStream.Engine.Baskets;
using SvStream.Engine.Fitting;
using SvStream.Engine.Records;
using SvStream.Formats.Writing;
using SvStream.Hosting;
using SvStream.Kafka.Protocol;

namespace SvStream.Kafka.Baskets;

/// <summary>
/// The baskets of one partition of bars. Their records follow from its messages alone, never from a clock.
/// </summary>
internal sealed class BasketMachines(Shard shard, ServeSettings settings, IFitRunner fits, ServiceLink link)
    : IKeyedMachines
{
    private const int MostWarnings = 10;

    private readonly Dictionary<string, Basket> _baskets = [];

    // The state of a basket that these settings lack is kept as it is, for an instance whose settings have it.
    private readonly Dictionary<string, byte[]> _strangers = [];
    private int _warnings;

    /// <summary>The settings bound the number of baskets.</summary>
    public bool HasRoom => true;

    public void Apply(in Delivery delivery)
    {
        var name = Encoding.UTF8.GetString(delivery.Key);
        if (!_baskets.ContainsKey(name) && !settings.Baskets.Any(basket => basket.Name == name))
        {
            Skip(delivery.Offset, "its basket is not in this instance's settings");
        }
        else if (BarMessage.Read(delivery.Value) is not { } news)
        {
            Skip(delivery.Offset, "it is neither a bar nor a marker");
        }
        else if (shard.Admit(name) != Admission.Skip)
        {
            (_baskets.GetValueOrDefault(name) ?? (_baskets[name] = Open(name)!)).Accept(news);
        }
    }

    public void TimePassed(TimeSpan elapsed)
    {
        // Only a member's own partition can tell its silence from an outage, so waiting is timed there.
    }

    public bool Holds(string key) => _baskets.ContainsKey(key) || _strangers.ContainsKey(key);

    public byte[] Save(string key) => _strangers.GetValueOrDefault(key) ?? _baskets[key].Save();

    public void Restore(string key, byte[] state)
    {
        if (Open(key) is not { } basket)
        {
            _strangers[key] = state;
            return;
        }

        basket.Restore(state);
        _baskets[key] = basket;
    }

    public void Check(string key, byte[] state) => Open(key)?.Check(state);

    public void Remove(string key)
    {
        _baskets.Remove(key);
        _strangers.Remove(key);
        link.ForgetBasket(key);
    }

    public void Dispose() => _baskets.Keys.ToList().ForEach(Remove);

    private Basket? Open(string name) => settings.Baskets.FirstOrDefault(basket => basket.Name == name) is { } own
        ? new Basket(own, settings.Read.Limits.Window, fits, Produce)
        : null;

    private void Produce(Output output)
    {
        var (topic, key) = settings.Topics.Route(output);
        shard.Send(topic, key, RecordJson.ToBytes(output));
        link.Outputs.OnNext(output);
    }

    private void Skip(long offset, string why)
    {
        if (_warnings++ < MostWarnings)
        {
            link.Log.Warning("Skipped offset {Offset} of {Source:l}, as {Why:l}", offset, shard.Source.ToString(), why);
        }
    }
}
