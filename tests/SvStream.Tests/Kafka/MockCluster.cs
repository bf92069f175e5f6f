using System.Diagnostics;
using System.Runtime.InteropServices;
using Confluent.Kafka;

namespace SvStream.Tests.Kafka;

/// <summary>librdkafka's mock of one broker, which speaks the real protocol on a free loopback port.</summary>
/// <remarks>
/// It neither compacts nor creates topics on request, and it drops a partition's oldest data past 5 MiB.
/// </remarks>
internal sealed class MockCluster : IDisposable
{
    private const int BrokerId = 1;

    private static readonly Lazy<nint> Librdkafka = new(FindLibrary);

    private readonly nint _owner;
    private readonly nint _cluster;

    public MockCluster()
    {
        // The mock lives in a client, which has no brokers and would say so.
        var config = Find<NewConfig>("conf_new")();
        Find<SetConfig>("conf_set")(config, "log_level", "0", 0, 0);
        _owner = Find<NewClient>("new")(0, config, 0, 0);
        _cluster = Find<OfNumberGivesPointer>("mock_cluster_new")(_owner, 1);
        Address = Marshal.PtrToStringUTF8(Find<GivesPointer>("mock_cluster_bootstraps")(_cluster))!;
        Find<OfNumber>("mock_group_initial_rebalance_delay_ms")(_cluster, 100);
        Find<OfNumber>("mock_set_group_consumer_heartbeat_interval_ms")(_cluster, 300);
        Find<OfNumber>("mock_set_group_consumer_session_timeout_ms")(_cluster, 4000);
    }

    private delegate nint NewConfig();

    private delegate void SetConfig(nint config, string name, string value, nint error, nuint errorLength);

    private delegate nint NewClient(int type, nint config, nint error, nuint errorLength);

    private delegate nint GivesPointer(nint cluster);

    private delegate nint OfNumberGivesPointer(nint handle, int number);

    private delegate void OfNothing(nint cluster);

    private delegate void OfNumber(nint cluster, int number);

    private delegate void OfTopic(nint cluster, string topic, int first, int second);

    private delegate void OfErrors(nint cluster, short request, nuint count, int[] errors);

    public string Address { get; }

    public void CreateTopic(string topic, int partitions) =>
        Find<OfTopic>("mock_topic_create")(_cluster, topic, partitions, 1);

    public void GoDown() => Find<OfNumber>("mock_broker_set_down")(_cluster, BrokerId);

    public void ComeUp() => Find<OfNumber>("mock_broker_set_up")(_cluster, BrokerId);

    /// <summary>Makes the topic's metadata carry an error, until it is set to none.</summary>
    public void SetError(string topic, ErrorCode error) =>
        Find<OfTopic>("mock_topic_set_error")(_cluster, topic, (int)error, 0);

    /// <summary>Answers the next requests to produce with these errors.</summary>
    public void RefuseRecords(params ErrorCode[] errors) =>
        Find<OfErrors>("mock_push_request_errors_array")(
            _cluster, 0, (nuint)errors.Length, [.. errors.Select(error => (int)error)]);

    public void Dispose()
    {
        Find<OfNothing>("mock_cluster_destroy")(_cluster);
        Find<OfNothing>("destroy")(_owner);
    }

    private static T Find<T>(string name) =>
        Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(Librdkafka.Value, $"rd_kafka_{name}"));

    /// <summary>
    /// The client picks one of several builds of the library, and the mock must come from the same one.
    /// </summary>
    private static nint FindLibrary()
    {
        Library.Load();
        using var process = Process.GetCurrentProcess();
        var module = process.Modules.Cast<ProcessModule>()
            .First(module => module.ModuleName.Contains("librdkafka", StringComparison.Ordinal));
        return NativeLibrary.Load(module.FileName);
    }
}
