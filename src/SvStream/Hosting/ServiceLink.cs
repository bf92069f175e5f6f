using System.Reactive;
using Prometheus;
using Serilog;
using SvStream.Engine.Records;
using SvStream.Telemetry;

namespace SvStream.Hosting;

/// <summary>What a source's loop tells the service. Only its thread calls it, unless a member says more.</summary>
internal sealed class ServiceLink(ILogger log, Vitals vitals, ServiceMetrics metrics, IReadOnlyList<ISink> sinks)
{
    private readonly ISink[] _sinks = [.. sinks];
    private readonly HashSet<ISink> _failed = [];

    /// <summary>A log that never blocks, for any thread.</summary>
    public ILogger Log => log;

    /// <summary>Where the routes listen.</summary>
    public required Uri Address { get; init; }

    /// <summary>Makes the source's own metrics.</summary>
    public IMetricFactory Metrics => metrics.Factory;

    /// <summary>Fans the engine's outputs out to the metrics, the dashboard, the notifiers and the log.</summary>
    public IObserver<Output> Outputs =>
        field ??= Observer.Create<Output>(output => Tell(output, static (sink, item) => sink.Accept(item)));

    /// <summary>
    /// Whether the outputs now being emitted come from fresh ticks. While it is false nobody is notified. Episodes
    /// that still fire are sent with their symbol's next live estimate, or once this has stayed true for a while.
    /// </summary>
    public bool Live
    {
        get => vitals.Live;
        set => vitals.Live = value;
    }

    public void Ready() => vitals.Waiting = null;

    /// <param name="why">What the service waits for, which /readyz shows to anyone: it must hold no secret.</param>
    public void NotReady(string why) => vitals.Waiting = why;

    public void CountTicks(long count = 1) => vitals.CountTicks(count);

    /// <summary>Names all the partitions that this instance now holds.</summary>
    public void Assign(IEnumerable<int> partitions) => vitals.Assign([.. partitions]);

    /// <summary>Reports a partition's unread messages, from any thread.</summary>
    public void ReportLag(int partition, long messages) => vitals.ReportLag(partition, messages);

    /// <summary>Reports the time from the tick that closed a bar to the bar's estimate.</summary>
    public void ObserveLatency(TimeSpan latency) => metrics.ObserveLatency(latency);

    /// <summary>Reports a fit's duration, from any thread.</summary>
    public void ObserveFit(TimeSpan duration) => metrics.ObserveFit(duration);

    /// <inheritdoc cref="ISink.Restore"/>
    public void Restore(Output output) => Tell(output, static (sink, item) => sink.Restore(item));

    /// <inheritdoc cref="ISink.Forget"/>
    public void Forget(string symbol) => Tell(symbol, static (sink, item) => sink.Forget(item));

    /// <inheritdoc cref="ISink.ForgetBasket"/>
    public void ForgetBasket(string basket) => Tell(basket, static (sink, item) => sink.ForgetBasket(item));

    private void Tell<T>(T item, Action<ISink, T> tell)
    {
        foreach (var sink in _sinks)
        {
            try
            {
                tell(sink, item);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // A fault in a view of the stream must not end the stream, nor fill the log at its rate.
                if (_failed.Add(sink))
                {
                    log.Error(error, "{Sink:l} failed, and may miss records", sink.GetType().Name);
                }
            }
        }
    }
}
