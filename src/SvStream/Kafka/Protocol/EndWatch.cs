namespace SvStream.Kafka.Protocol;

/// <summary>Keeps asking the brokers where the partitions end, for the lag, the wall clock and readiness.</summary>
internal sealed class EndWatch(Context context)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan Outage = TimeSpan.FromSeconds(5);

    /// <summary>After an outage, producers take up to 10 seconds to reconnect. Their ticks must not be late.</summary>
    private static readonly TimeSpan Recovery = TimeSpan.FromSeconds(15);

    private Task<long[]?>? _answer;
    private List<(Shard Shard, long Known)> _askedAbout = [];
    private DateTime _asked;
    private DateTime? _lastAnsweredAsk;
    private DateTime _recovered;

    public bool IsInTouch => context.Now - _lastAnsweredAsk < Outage;

    /// <summary>Whether wall time may close bars.</summary>
    public bool ClockRuns => context.Now >= _recovered;

    public void Advance(Dictionary<Source, Shard>.ValueCollection shards)
    {
        if (_answer is { IsCompleted: true })
        {
            if (_answer.GetAwaiter().GetResult() is { } ends)
            {
                Hear(ends);
            }

            _answer = null;
        }

        if (_answer is null && context.Now - _asked >= Interval)
        {
            _asked = context.Now;
            _askedAbout = [.. shards.Where(shard => shard.IsRestored).Select(shard => (shard, shard.Furthest))];
            _answer = context.Broker.FindEnds(_askedAbout.ConvertAll(asked => asked.Shard.Source));
        }
    }

    private void Hear(long[] ends)
    {
        if (context.Now - _lastAnsweredAsk >= Outage)
        {
            _recovered = context.Now + Recovery;
        }

        _lastAnsweredAsk = _asked;
        foreach (var ((shard, known), end) in _askedAbout.Zip(ends))
        {
            // New messages at old offsets would be skipped as seen.
            if (end < known)
            {
                throw new FaultException(
                    $"{shard.Source} ends at offset {end}, but this group has read it up to {known}: the topic was "
                    + "deleted or cut short. Use another --group, or delete this group and its state topic");
            }

            shard.Ends(end, _asked);
        }
    }
}
