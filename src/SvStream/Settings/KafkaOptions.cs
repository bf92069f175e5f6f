using SvStream.Engine.Settings;
using SvStream.Kafka;
using SvStream.Kafka.Client;
using SvStream.Kafka.Protocol;

namespace SvStream.Settings;

/// <summary>The settings behind <see cref="Connection"/>, <see cref="Topics"/> and <see cref="StatePolicy"/>.</summary>
internal static class KafkaOptions
{
    public static readonly ListSetting<string> History = new("history", Parse.Text,
        "A file of past prices, or a folder of such files, from which new symbols start warm. May be repeated.")
    { Flag = "--history", Placeholder = "PATH" };

    private static readonly Setting<string> Brokers = new("brokers", "localhost:9092", ParseBrokers,
        "The addresses of Kafka brokers, parted by commas.")
    { Flag = "--brokers", Placeholder = "HOST:PORT,…", Secret = true };

    private static readonly Setting<string> Group = new("group", "svstream", ParseName,
        "The consumer group, whose name is also the prefix of the output topics.")
    { Flag = "--group", Placeholder = "NAME" };

    private static readonly Setting<string> TicksTopic = new("ticksTopic", "ticks", ParseName, "The topic of ticks.")
    { Flag = "--ticks-topic", Placeholder = "NAME" };

    private static readonly Setting<int> Partitions = new("partitions", 12, Parse.Whole(1, 100_000),
        "The partitions of the topic of ticks, if it has to be created. The other topics get as many as it has.")
    { Flag = "--partitions", Placeholder = "N" };

    private static readonly PairsSetting Client =
        new("kafka", "Any librdkafka setting, TLS and SASL included. May be repeated.")
        { Flag = "-X", Placeholder = "KEY=VALUE", Secret = true };

    private static readonly Setting<TimeSpan?> SaveEvery =
        new("state.saveEvery", null, Parse.Or("auto", Parse.Duration),
        "The longest that state goes unsaved and offsets uncommitted; auto is 30 bars, from 5s to 15m.")
        { Flag = "--save-every", Placeholder = "SPAN", DefaultText = "auto" };

    private static readonly Setting<TimeSpan?> EvictAfter =
        new("state.evictAfter", null, Parse.Or("auto", ParseIdleTime),
        "The silence after which a symbol leaves memory and the metrics; auto is 4 days and 2 bars.")
        { Flag = "--evict-after", Placeholder = "SPAN", DefaultText = "auto" };

    private static readonly Setting<bool> DiscardUnusable = new("state.discardUnusable", false, Parse.Switch,
        "Start a symbol afresh, instead of stopping, if its saved state is damaged, newer, or from other settings.")
    { Flag = "--discard-unusable-state" };

    /// <summary>Those that a writer of ticks needs.</summary>
    public static IReadOnlyList<Setting> Publishing { get; } = [Brokers, TicksTopic, Partitions, Client];

    public static IReadOnlyList<Setting> All { get; } =
        [.. Publishing, Group, History, SaveEvery, EvictAfter, DiscardUnusable];

    public static Connection ReadConnection(SettingValues values) => new(values.Get(Brokers), values.Get(Client));

    public static Topics ReadTopics(SettingValues values)
    {
        var topics = new Topics(values.Get(Group), values.Get(TicksTopic), values.Get(Partitions));
        return topics.Outputs.Concat([topics.State, topics.Bars, topics.Covariance]).Contains(topics.Ticks)
            ? throw new UsageException($"--ticks-topic is '{topics.Ticks}', which the service writes to")
            : topics;
    }

    /// <param name="values">The run's settings.</param>
    /// <param name="bars">The bar sizes in use.</param>
    public static StatePolicy ReadPolicy(SettingValues values, IReadOnlyList<BarSize> bars)
    {
        var seconds = bars.Min(bar => bar.Length.TotalSeconds);
        return new StatePolicy
        {
            SaveEvery = values.Get(SaveEvery) ?? TimeSpan.FromSeconds(Math.Clamp(30 * seconds, 5, 900)),

            // Four days keep a stock in memory over a long weekend.
            EvictAfter = values.Get(EvictAfter) ?? TimeSpan.FromDays(4) + (2 * bars.Max(bar => bar.Length)),
            DiscardUnusable = values.Get(DiscardUnusable),
        };
    }

    private static string ParseBrokers(string text) => text.Contains('@', StringComparison.Ordinal)
        ? throw new FormatException("expected HOST:PORT; give a login with -X sasl.username and -X sasl.password")
        : Parse.Text(text);

    // Kafka allows 249 characters, and a group's name needs room for a suffix.
    private static string ParseName(string text) =>
        text is { Length: > 0 and <= 230 } and not ("." or "..")
            && text.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '_' or '-')
            ? text
            : throw new FormatException("expected at most 230 ASCII letters, digits, dots, hyphens and underscores");

    private static TimeSpan ParseIdleTime(string text) =>
        Parse.Duration(text) is { TotalSeconds: >= 1 } span ? span : throw new FormatException("expected at least 1s");
}
