using SvStream.Engine.Baskets;
using SvStream.Engine.Records;
using SvStream.Kafka.Protocol;

namespace SvStream.Kafka.Baskets;

/// <summary>Tells the baskets, wherever they are, about their members on one partition of ticks.</summary>
/// <remarks>
/// Its messages are outputs of the partition, so the brokers hold them before any state that follows.
/// </remarks>
internal sealed class BarRelay
{
    private readonly Shard _shard;
    private readonly string _topic;
    private readonly Dictionary<string, Member> _members = [];

    /// <param name="shard">The partition.</param>
    /// <param name="settings">The service's settings.</param>
    /// <param name="partitions">The partitions of the topic of ticks.</param>
    public BarRelay(Shard shard, ServeSettings settings, int partitions)
    {
        (_shard, _topic) = (shard, settings.Topics.Bars);
        var seats = settings.Baskets.SelectMany(basket => basket.Symbols, (basket, symbol) => (basket, symbol));
        foreach (var baskets in seats.GroupBy(each => each.symbol, each => each.basket))
        {
            var own = settings.For(baskets.Key);
            _members[baskets.Key] = new Member(
                [.. baskets.Select(basket => basket.Name)],
                new QuietWatch(own.Bar.IsRows ? TimeSpan.Zero : own.Bar.Length + own.Grace, baskets.First().Wait),
                KeyPartition.Of(baskets.Key, partitions) == shard.Source.Partition);
        }
    }

    public void Accept(Output output)
    {
        if (output is Estimate estimate && _members.TryGetValue(estimate.Symbol, out var member))
        {
            member.Watch.BarClosed();
            Send(member, MemberBar.Of(estimate));
        }
    }

    /// <summary>
    /// Counts time in which the partition had nothing unread. An instance that is behind is not told of any.
    /// </summary>
    public void TimePassed(TimeSpan elapsed)
    {
        foreach (var (symbol, member) in _members)
        {
            var seen = _shard.HasHad(symbol);
            if ((seen || member.IsExpected) && member.Watch.IsDueAfter(elapsed))
            {
                Send(member, new QuietMarker(symbol, !seen));
            }
        }
    }

    private void Send(Member member, MemberNews news)
    {
        var message = BarMessage.Write(news);
        Array.ForEach(member.Baskets, basket => _shard.Send(_topic, basket, message));
    }

    /// <param name="Baskets">The baskets that it is in.</param>
    /// <param name="Watch">Times its silence.</param>
    /// <param name="IsExpected">
    /// Whether its key belongs here, so that this partition speaks for it before any tick.
    /// </param>
    private sealed record Member(string[] Baskets, QuietWatch Watch, bool IsExpected);
}
