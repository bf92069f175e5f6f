using Confluent.Kafka;
using Confluent.Kafka.Admin;
using Serilog;

namespace SvStream.Kafka.Client;

/// <summary>Sees to it that the topics exist, creating them where the brokers allow it.</summary>
internal sealed class TopicSetup(IAdminClient admin, Complaints complaints, ILogger log)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    // Only closed segments are compacted, and by default a segment stays open for a week or a gigabyte.
    private static readonly Dictionary<string, string> Compaction = new()
    {
        ["cleanup.policy"] = "compact",
        ["segment.bytes"] = "67108864",
    };

    private readonly Dictionary<string, int> _partitions = [];

    /// <summary>The partitions of each topic that has been found.</summary>
    public IReadOnlyDictionary<string, int> Partitions => _partitions;

    /// <summary>Tries once. Gives what it waits for, or null when all the topics exist.</summary>
    /// <param name="topics">The topics. The others get as many partitions as the first has.</param>
    /// <param name="compacted">The one among them that must keep each key's record for ever, if any.</param>
    /// <param name="partitions">The partitions of the first topic, if it has to be created.</param>
    public string? Ensure(IReadOnlyList<string> topics, string? compacted, int partitions)
    {
        try
        {
            Note(admin.GetMetadata(Patience), topics);
            complaints.HasConnected = true;
            var missing = topics.Where(topic => !_partitions.ContainsKey(topic)).ToList();
            Create(missing, compacted, _partitions.GetValueOrDefault(topics[0], partitions));

            // Asking for a topic by name also creates it, on brokers that create topics on first use.
            missing.ForEach(topic => Note(admin.GetMetadata(topic, Patience), topics));
        }
        catch (KafkaException)
        {
            complaints.ThrowIfFailed();
            return "the brokers";
        }

        complaints.ThrowIfFailed();
        if (topics.FirstOrDefault(topic => !_partitions.ContainsKey(topic)) is { } absent)
        {
            return $"the topic '{absent}', which does not exist and could not be created";
        }

        if (compacted is not null)
        {
            CheckCompaction(compacted);
        }

        return null;
    }

    private void Note(Metadata metadata, IReadOnlyList<string> topics)
    {
        foreach (var topic in metadata.Topics.Where(topic => topics.Contains(topic.Topic)))
        {
            if (topic.Error.Code == ErrorCode.TopicAuthorizationFailed)
            {
                complaints.Fail($"the brokers refused access to the topic '{topic.Topic}'; grant it in their ACLs");
            }
            else if (!topic.Error.IsError && topic.Partitions.Count > 0)
            {
                _partitions[topic.Topic] = topic.Partitions.Count;
            }
        }
    }

    private void Create(List<string> topics, string? compacted, int partitions)
    {
        if (topics.Count == 0)
        {
            return;
        }

        var specifications = topics.Select(topic => new TopicSpecification
        {
            Name = topic,
            NumPartitions = partitions,
            Configs = topic == compacted ? Compaction : [],
        });
        try
        {
            var options = new CreateTopicsOptions { RequestTimeout = 5 * Patience, OperationTimeout = 4 * Patience };
            admin.CreateTopicsAsync(specifications, options).GetAwaiter().GetResult();
            log.Information("Created {Topics:l} with {Count} partitions", string.Join(", ", topics), partitions);
        }
        catch (KafkaException error)
        {
            var cause = (error as CreateTopicsException)?.Results.Select(result => result.Error)
                .FirstOrDefault(result => result.IsError && result.Code != ErrorCode.TopicAlreadyExists);
            if (cause is not null || error is not CreateTopicsException)
            {
                complaints.Warn(
                    "create", $"could not create {string.Join(", ", topics)}: {(cause ?? error.Error).Reason}");
            }
        }
    }

    private void CheckCompaction(string topic)
    {
        try
        {
            var resource = new ConfigResource { Type = ResourceType.Topic, Name = topic };
            var described =
                admin.DescribeConfigsAsync([resource], new DescribeConfigsOptions { RequestTimeout = Patience });
            var policy = described.GetAwaiter().GetResult()[0].Entries.GetValueOrDefault("cleanup.policy")?.Value;
            if (policy is not (null or "compact"))
            {
                throw new FaultException(
                    $"the topic '{topic}' has cleanup.policy={policy}, so the brokers would delete saved state; "
                    + "set cleanup.policy=compact on it");
            }
        }
        catch (KafkaException)
        {
            log.Warning(
                "The brokers do not say whether {Topic:l} is compacted. It needs cleanup.policy=compact", topic);
        }
    }
}
