using SvStream.Hosting;
using SvStream.Kafka.Baskets;
using SvStream.Kafka.Client;
using SvStream.Kafka.Protocol;
using SvStream.Streaming;

namespace SvStream.Kafka;

/// <summary>The life of one instance: connect, work until told to stop, save, and leave the group.</summary>
internal sealed class ServeLoop(Connection connection, ServeSettings settings)
{
    private static readonly TimeSpan ReportEvery = TimeSpan.FromMilliseconds(100);

    public void Run(ServiceLink link, CancellationToken stop)
    {
        var topics = settings.Topics;
        using var fits = new FitPool(link.ObserveFit);
        using var broker = new KafkaBroker(connection, topics, link.Log, stop);
        var ticks = new TickFeed(settings, fits, link, () => broker.Partitions[topics.Ticks]);
        List<Feed> feeds = [new("ticks", topics.Ticks, ticks.Open)];
        if (settings.Baskets.Count > 0)
        {
            feeds.Add(new("bars", topics.Bars, shard => new BasketMachines(shard, settings, fits, link)));
        }

        Join(broker, [.. feeds.Select(feed => feed.Topic)], link, stop);

        var context = new Context(broker, settings.Policy, link.Log, TimeProvider.System, Random.Shared);
        using var worker = new Worker(feeds, context);
        for (var nextReport = context.Now; !stop.IsCancellationRequested; worker.Step())
        {
            if (context.Now >= nextReport)
            {
                Report(worker, link);
                nextReport = context.Now + ReportEvery;
            }
        }

        link.NotReady("stopping");
        if (!worker.Drain())
        {
            throw KafkaBroker.Unsaved();
        }
    }

    private void Join(KafkaBroker broker, IReadOnlyList<string> inputs, ServiceLink link, CancellationToken stop)
    {
        var topics = settings.Topics;
        var outputs = settings.Baskets.Count > 0 ? [.. topics.Outputs, topics.Covariance] : topics.Outputs;
        link.NotReady("waiting for the brokers");
        for (string? said = null; broker.Join(inputs, outputs) is { } awaited; said = awaited)
        {
            if (awaited != said)
            {
                link.NotReady($"waiting for {awaited}");
                link.Log.Warning("Waiting for {Awaited:l} ({Brokers:l})", awaited, connection.Brokers);
            }

            stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(0.5));
            stop.ThrowIfCancellationRequested();
        }

        link.Log.Information("Reading {Topic:l} in the group {Group:l}", settings.Topics.Ticks, settings.Topics.Group);
    }

    private void Report(Worker worker, ServiceLink link)
    {
        var ticks = worker.Shards.Where(shard => shard.Source.Topic == settings.Topics.Ticks).ToList();
        link.Assign(ticks.Select(shard => shard.Source.Partition).Order());
        ticks.ForEach(shard => link.ReportLag(shard.Source.Partition, shard.Lag));
        link.Live = worker.Waiting is null && ticks.TrueForAll(shard => shard.IsLive);
        if (worker.Waiting is { } why)
        {
            link.NotReady(why);
        }
        else
        {
            link.Ready();
        }
    }
}
