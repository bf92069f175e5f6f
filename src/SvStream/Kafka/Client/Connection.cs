using System.Text.Json;
using Confluent.Kafka;
using SvStream.Settings;

namespace SvStream.Kafka.Client;

/// <summary>How to reach the brokers, and from that the settings of each kind of client.</summary>
internal sealed class Connection
{
    /// <summary>Settings on which the guarantee rests, with the values that keep it.</summary>
    private static readonly Dictionary<string, string[]> Fixed = new()
    {
        ["enable.auto.commit"] = ["false"],
        ["enable.auto.offset.store"] = ["false"],
        ["enable.partition.eof"] = ["true"],
        ["acks"] = ["all", "-1"],
        ["request.required.acks"] = ["all", "-1"],
        ["transactional.id"] = [],
    };

    private static readonly string[] SecretWords =
        ["password", "passphrase", "secret", "key.pem", "ssl_key", "token", "jaas", "oauthbearer.config", "assertion"];

    private readonly IReadOnlyDictionary<string, string> _given;

    /// <param name="brokers">The addresses to start from.</param>
    /// <param name="given">The user's librdkafka settings, which override those here.</param>
    public Connection(string brokers, IReadOnlyDictionary<string, string> given)
    {
        Brokers = given.GetValueOrDefault("bootstrap.servers", brokers);
        _given = given;
        foreach (var (name, value) in given)
        {
            if (name == "group.id")
            {
                throw new UsageException("-X group.id: use --group, which also names the output topics");
            }

            var isAllowed = Fixed.GetValueOrDefault(name)?.Contains(value, StringComparer.OrdinalIgnoreCase) ?? true;
            if (!isAllowed || name.StartsWith("dotnet.", StringComparison.Ordinal))
            {
                throw new UsageException($"-X {name}: svstream sets this itself, as another value could lose records");
            }
        }
    }

    public string Brokers { get; }

    /// <summary>Whether the group follows KIP-848.</summary>
    public bool BrokersAssign =>
        string.Equals(_given.GetValueOrDefault("group.protocol"), "consumer", StringComparison.OrdinalIgnoreCase);

    public Dictionary<string, string> ForProducer() => With(new()
    {
        ["enable.idempotence"] = "true",

        // Java's partitioner, so that other producers send a symbol to the same partition.
        ["partitioner"] = "murmur2_random",
        ["compression.type"] = "lz4",
        ["linger.ms"] = "2",

        // A record waits for the brokers for ever, and a full queue holds the ticks up.
        ["message.timeout.ms"] = "0",
        ["queue.buffering.max.kbytes"] = "32768",
        ["dotnet.producer.delivery.report.fields"] = "none",
    });

    public Dictionary<string, string> ForMember(string group)
    {
        var config = ForConsumer(group);
        config["auto.offset.reset"] = "earliest";

        // The client keeps some 400 bytes for each message of a fetch, which may be 50 times the bytes that it came in.
        if (!_given.ContainsKey("message.max.bytes"))
        {
            config["fetch.max.bytes"] = "2097152";
        }

        // Under KIP-848 the brokers decide these, and the client refuses them.
        if (!BrokersAssign)
        {
            config["partition.assignment.strategy"] = "cooperative-sticky";
            config["session.timeout.ms"] = "10000";
            config["heartbeat.interval.ms"] = "1000";
        }

        return With(config);
    }

    /// <summary>For a consumer that is given its partition. It never joins the group, and commits nothing.</summary>
    public Dictionary<string, string> ForReader(string group)
    {
        var config = With(ForConsumer(group));
        config["auto.offset.reset"] = "earliest";
        config.Remove("group.instance.id");
        return config;
    }

    /// <summary>The client's own text, without any secret that it may quote.</summary>
    public string Scrub(string text) => _given
        .Where(pair => pair.Value.Length > 0)
        .Where(pair => SecretWords.Any(word => pair.Key.Contains(word, StringComparison.OrdinalIgnoreCase)))
        .Aggregate(text, (scrubbed, secret) => scrubbed.Replace(secret.Value, "***", StringComparison.Ordinal));

    /// <summary>
    /// Has the library judge the settings now, and not once the brokers have answered. It connects to nothing.
    /// </summary>
    public void Check(string group)
    {
        var (producer, consumer) = (ForProducer(), ForMember(group));
        producer["bootstrap.servers"] = consumer["bootstrap.servers"] = "";
        Build(new ProducerBuilder<Null, Null>(producer).SetLogHandler((_, _) => { }).Build).Dispose();
        Build(new ConsumerBuilder<Null, Null>(consumer).SetLogHandler((_, _) => { }).Build).Dispose();
    }

    /// <summary>Makes a client, and turns a refusal of its settings into a usage error.</summary>
    public T Build<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or KafkaException)
        {
            var unknown = _given.Keys.FirstOrDefault(name =>
                error.Message.Contains($"No such configuration property: \"{name}\"", StringComparison.Ordinal));
            throw new UsageException(unknown is null
                ? $"-X: {Scrub(error.Message)}"
                : $"-X: librdkafka has no setting '{unknown}'{Spelling.Hint(unknown, KnownNames())}");
        }
    }

    private static IEnumerable<string> KnownNames() =>
        typeof(ConsumerConfig).GetProperties().Concat(typeof(ProducerConfig).GetProperties())
            .Select(property => JsonNamingPolicy.KebabCaseLower.ConvertName(property.Name).Replace('-', '.'))
            .Distinct();

    private static Dictionary<string, string> ForConsumer(string group) => new()
    {
        ["group.id"] = group,
        ["enable.auto.commit"] = "false",
        ["enable.auto.offset.store"] = "false",
        ["enable.partition.eof"] = "true",
        ["fetch.wait.max.ms"] = "10",
        ["fetch.queue.backoff.ms"] = "10",
        ["queued.max.messages.kbytes"] = "16384",
    };

    private Dictionary<string, string> With(Dictionary<string, string> config)
    {
        config["bootstrap.servers"] = Brokers;
        config["client.id"] = "svstream";
        config["reconnect.backoff.max.ms"] = "2000";
        config["socket.keepalive.enable"] = "true";
        config["socket.nagle.disable"] = "true";
        foreach (var (name, value) in _given)
        {
            config[name] = value;
        }

        return config;
    }
}
