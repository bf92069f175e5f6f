using System.Globalization;
using Prometheus;
using SvStream.Engine.Records;
using SvStream.Formats.Writing;
using SvStream.Hosting;

namespace SvStream.Telemetry;

/// <summary>The metrics of the instance as a whole. docs/monitoring.md lists them.</summary>
internal sealed class ServiceMetrics : ISink
{
    private readonly Counter _bars;
    private readonly Counter.Child[] _rejects;
    private readonly Counter.Child[] _alerts;
    private readonly Counter.Child _accepted;
    private readonly Counter.Child _rejected;
    private readonly Histogram _latency;
    private readonly Histogram _fitTime;

    public ServiceMetrics(Vitals vitals)
    {
        Factory = Metrics.WithCustomRegistry(Registry);
        _bars = Factory.CreateCounter("svstream_bars_total", "Estimates made, one for each closed bar.");
        _rejects = ByName<RejectReason>(
            Factory.CreateCounter("svstream_rejects_total", "Messages that were not used.", ["reason"]));
        _alerts = ByName<AlertKind>(Factory.CreateCounter("svstream_alerts_total", "Episodes that began.", ["kind"]));
        var fits = Factory.CreateCounter("svstream_fits_total", "Calibrations decided.", ["outcome"]);
        (_accepted, _rejected) = (fits.WithLabels("accepted"), fits.WithLabels("rejected"));
        _latency = Factory.CreateHistogram(
            "svstream_latency_seconds",
            "Time from the tick that closed a bar to the bar's estimate.",
            new HistogramConfiguration { Buckets = [.001, .0025, .005, .01, .025, .05, .1, .25, .5, 1, 2.5, 10, 60] });
        _fitTime = Factory.CreateHistogram(
            "svstream_fit_duration_seconds",
            "Time that one calibration took.",
            new HistogramConfiguration { Buckets = [.001, .0025, .005, .01, .025, .05, .1, .25, .5, 1, 2.5, 10] });
        Mirror(vitals);
        DotNetStats.Register(Registry);
    }

    public CollectorRegistry Registry { get; } = Metrics.NewCustomRegistry();

    public IMetricFactory Factory { get; }

    public long Bars => (long)_bars.Value;

    public long Rejects(RejectReason reason) => (long)_rejects[(int)reason].Value;

    public long Fits(bool accepted) => (long)(accepted ? _accepted : _rejected).Value;

    public void Accept(Output output)
    {
        switch (output)
        {
            case Estimate:
                _bars.Inc();
                break;
            case Reject reject:
                _rejects[(int)reject.Reason].Inc();
                break;
            case Alert { State: AlertState.Firing } alert:
                _alerts[(int)alert.Kind].Inc();
                break;
            case Calibration calibration:
                (calibration.Accepted ? _accepted : _rejected).Inc();
                break;
            case BasketCalibration calibration:
                (calibration.Accepted ? _accepted : _rejected).Inc();
                break;
        }
    }

    public void ObserveLatency(TimeSpan latency) => _latency.Observe(Math.Max(0, latency.TotalSeconds));

    public void ObserveFit(TimeSpan duration) => _fitTime.Observe(duration.TotalSeconds);

    /// <summary>Every series starts at zero, as Prometheus cannot see the rise that creates one.</summary>
    private static Counter.Child[] ByName<T>(Counter counter)
        where T : struct, Enum =>
        [.. Enum.GetValues<T>().Select(value => counter.WithLabels(RecordNames.Of(value)))];

    /// <summary>Copies the vitals at each scrape, which spares the tick thread the work.</summary>
    private void Mirror(Vitals vitals)
    {
        var ticks = Factory.CreateCounter("svstream_ticks_total", "Messages read, rejected ones included.");
        var ready = Factory.CreateGauge("svstream_ready", "1 when connected and restored, and otherwise 0.");
        var live = Factory.CreateGauge("svstream_live", "1 when caught up; 0 while alerts are held back.");
        var held = Factory.CreateGauge("svstream_partitions", "Partitions assigned to this instance.");
        var lag = Factory.CreateGauge("svstream_lag_messages", "Messages not yet read.", ["partition"]);
        Registry.AddBeforeCollectCallback(() =>
        {
            ticks.IncTo(vitals.Ticks);
            ready.Set(vitals.Waiting is null ? 1 : 0);
            live.Set(vitals.Live ? 1 : 0);
            var partitions = vitals.Partitions;
            held.Set(partitions.Count);
            var lags = partitions.Where(partition => partition.Lag is not null)
                .ToDictionary(each => each.Partition.ToString(CultureInfo.InvariantCulture), each => each.Lag!.Value);
            foreach (var labels in lag.GetAllLabelValues().Where(labels => !lags.ContainsKey(labels[0])).ToList())
            {
                lag.RemoveLabelled(labels);
            }

            foreach (var (partition, messages) in lags)
            {
                lag.WithLabels(partition).Set(messages);
            }
        });
    }
}
