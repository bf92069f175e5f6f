namespace SvStream.Kafka.Protocol;

/// <summary>Measures the wall time in which a partition is known to have had nothing more to read.</summary>
/// <remarks>
/// Silence proves nothing: the broker may be down, or this process may have been paused. Time counts only up to a
/// moment at which the brokers were asked for the partition's end, and only once everything before that end is read.
/// </remarks>
internal sealed class QuietTime
{
    /// <summary>A longer span between two proofs means that the instance was behind, or out of touch.</summary>
    private static readonly TimeSpan LongestSpan = TimeSpan.FromSeconds(2);

    /// <summary>An alert that is later than this is history, and pages nobody.</summary>
    private static readonly TimeSpan LongestLiveDelay = TimeSpan.FromMinutes(1);

    private (long End, DateTime Asked)? _goal;
    private DateTime _provenUntil;

    public bool IsLive(DateTime now) => now - _provenUntil < LongestLiveDelay;

    /// <summary>
    /// An earlier goal stands until it is reached, as a busy partition always ends a little further on.
    /// </summary>
    public void Ends(long end, DateTime asked) => _goal ??= (end, asked);

    /// <summary>The time that reading up to this position has newly proven, if any.</summary>
    public TimeSpan? Reach(long position)
    {
        if (_goal is not var (end, asked) || position < end)
        {
            return null;
        }

        var elapsed = asked - _provenUntil;
        (_goal, _provenUntil) = (null, asked);
        return elapsed <= LongestSpan ? elapsed : null;
    }
}
