using System.Diagnostics;
using System.Reactive.Linq;
using System.Text.Json;
using SvStream.Engine.Records;
using SvStream.Formats.Writing;
using SvStream.Telemetry;

namespace SvStream.Web.Store;

/// <summary>The service's health as the dashboard shows it, with rates sampled each second.</summary>
internal sealed class Health : IDisposable
{
    private const int KeptSamples = 300;

    private readonly Vitals _vitals;
    private readonly ServiceMetrics _metrics;
    private readonly MarketStore _store;
    private readonly Ring<(double TicksPerSecond, double Lag)> _samples = new(KeptSamples);
    private readonly Lock _gate = new();
    private readonly IDisposable _sampling;

    public Health(Vitals vitals, ServiceMetrics metrics, MarketStore store)
    {
        (_vitals, _metrics, _store) = (vitals, metrics, store);
        _sampling = Observable.Interval(TimeSpan.FromSeconds(1))
            .Select(_ => (vitals.Ticks, At: Stopwatch.GetTimestamp()))
            .Buffer(2, 1)
            .Select(two => (double)(two[1].Ticks - two[0].Ticks) * Stopwatch.Frequency / (two[1].At - two[0].At))
            .Subscribe(Sample);
    }

    /// <summary>The unread messages of all partitions, or NaN while none is known.</summary>
    private double Lag => _vitals.Partitions.Any(each => each.Lag is not null)
        ? _vitals.Partitions.Sum(each => each.Lag ?? 0)
        : double.NaN;

    /// <summary>A sample for each second, oldest first.</summary>
    public (double TicksPerSecond, double Lag)[] Samples(int count = KeptSamples)
    {
        lock (_gate)
        {
            return _samples.Last(count);
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("instance", Environment.MachineName);
        json.WriteString("waiting", _vitals.Waiting);
        json.WriteBoolean("live", _vitals.Live);
        WritePartitions(json);
        json.WriteNumberOrNull("lag"u8, Lag);
        json.WriteNumber("ticks", _vitals.Ticks);
        json.WriteNumberOrNull("ticksPerSecond"u8, Samples(1) is [var last] ? last.TicksPerSecond : double.NaN);
        json.WriteNumber("bars", _metrics.Bars);
        json.WriteNumber("baskets", _store.Baskets.Count());
        json.WriteNumber("firing", _store.Firing.Count());
        var statuses = _store.CountByStatus();
        WriteCounts<SymbolStatus>(json, "symbols", status => statuses[(int)status]);
        WriteCounts<RejectReason>(json, "rejects", _metrics.Rejects);
        json.WriteStartObject("fits");
        json.WriteNumber("accepted", _metrics.Fits(accepted: true));
        json.WriteNumber("rejected", _metrics.Fits(accepted: false));
        json.WriteEndObject();
        json.WriteEndObject();
    }

    public void Dispose() => _sampling.Dispose();

    private static void WriteCounts<T>(Utf8JsonWriter json, string name, Func<T, long> count)
        where T : struct, Enum
    {
        json.WriteStartObject(name);
        foreach (var value in Enum.GetValues<T>())
        {
            json.WriteNumber(RecordNames.Of(value), count(value));
        }

        json.WriteEndObject();
    }

    private void WritePartitions(Utf8JsonWriter json)
    {
        if (!_vitals.Partitioned)
        {
            json.WriteNull("partitions");
            return;
        }

        json.WriteStartArray("partitions");
        foreach (var (partition, lag) in _vitals.Partitions)
        {
            json.WriteStartObject();
            json.WriteNumber("partition", partition);
            json.WriteNumberOrNull("lag"u8, lag ?? double.NaN);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private void Sample(double ticksPerSecond)
    {
        lock (_gate)
        {
            _samples.Add((Math.Round(ticksPerSecond, 1), Lag));
        }
    }
}
