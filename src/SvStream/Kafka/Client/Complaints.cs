using System.Collections.Concurrent;
using Confluent.Kafka;
using Serilog;

namespace SvStream.Kafka.Client;

/// <summary>
/// Sorts what the clients report, from any thread, into troubles that pass and the fault that ends the run.
/// </summary>
internal sealed class Complaints(Connection connection, ILogger log)
{
    private const long RepeatAfterMilliseconds = 30_000;

    private readonly ConcurrentDictionary<string, long> _lastSaid = [];
    private FaultException? _fault;

    /// <summary>
    /// Until the brokers have answered once, a refused login is a wrong setting and not a passing trouble.
    /// </summary>
    public bool HasConnected { get; set; }

    /// <summary>What last went wrong with a connection.</summary>
    public string? LastTrouble { get; private set; }

    public void Hear(Error error)
    {
        var refusedLogin = error.Code is ErrorCode.Local_Authentication or ErrorCode.SaslAuthenticationFailed;
        if (refusedLogin && !HasConnected)
        {
            Fail($"the brokers refused the login; check the sasl.* settings given with -X: {error.Reason}");
        }
        else if (error.Code is ErrorCode.TopicAuthorizationFailed or ErrorCode.GroupAuthorizationFailed)
        {
            Fail($"the brokers refused access; grant it in their ACLs: {error.Reason}");
        }
        else if (error.IsFatal || error.Code is ErrorCode.InvalidSessionTimeout or ErrorCode.InconsistentGroupProtocol)
        {
            Fail($"the Kafka client cannot go on: {error.Reason}");
        }
        else if (error.Code != ErrorCode.Local_AllBrokersDown)
        {
            LastTrouble = connection.Scrub(error.Reason);
            Warn(error.Code.ToString(), error.Reason);
        }
    }

    public void Hear(LogMessage message)
    {
        // Failures also arrive as errors. All clients get the same -X, so each warns of the others' settings.
        if (message.Facility is "FAIL" or "ERROR" or "CONFWARN")
        {
            return;
        }

        if (message.Level <= SyslogLevel.Warning)
        {
            Warn(message.Facility, message.Message);
        }
        else if (message.Level == SyslogLevel.Debug)
        {
            log.Information("Kafka: {Message:l}", connection.Scrub(message.Message));
        }
    }

    /// <summary>Logs a trouble, unless one of its kind was logged a short while ago.</summary>
    public void Warn(string kind, string text)
    {
        var now = Environment.TickCount64;
        if (!_lastSaid.TryGetValue(kind, out var said) || now - said >= RepeatAfterMilliseconds)
        {
            _lastSaid[kind] = now;
            log.Warning("Kafka: {Message:l}", connection.Scrub(text));
        }
    }

    /// <summary>Records a fault, and gives the first one recorded.</summary>
    public FaultException Fail(string text)
    {
        Interlocked.CompareExchange(ref _fault, new FaultException(connection.Scrub(text)), null);
        return _fault;
    }

    public void ThrowIfFailed()
    {
        if (Volatile.Read(ref _fault) is { } fault)
        {
            throw fault;
        }
    }
}
