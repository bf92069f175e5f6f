using Serilog;

namespace SvStream.Kafka.Protocol;

/// <summary>
/// What the partitions of one instance share. A simulation supplies its own broker, clock and chance.
/// </summary>
internal sealed class Context(IBroker broker, StatePolicy policy, ILogger log, TimeProvider time, Random random)
{
    private readonly DateTime _started = time.GetUtcNow().UtcDateTime;
    private readonly long _startedTimestamp = time.GetTimestamp();

    public IBroker Broker => broker;

    public StatePolicy Policy => policy;

    public ILogger Log => log;

    public Random Random => random;

    /// <summary>
    /// The time at the last <see cref="ReadClock"/>. It does not jump when the system's clock is set.
    /// </summary>
    public DateTime Now { get; private set; } = time.GetUtcNow().UtcDateTime;

    public DateTime ReadClock() => Now = _started + time.GetElapsedTime(_startedTimestamp);
}
