using System.Text.Json;
using SvStream.Tests.Hosting;
using SvStream.Tests.Kafka;

namespace SvStream.Tests.Notifications;

/// <summary>The whole path of an alert, from ticks in Kafka through a real <c>serve</c> to a webhook.</summary>
public sealed class CatchingUpTests
{
    [Fact]
    public async Task Of_a_backlog_only_the_episode_that_still_fires_is_posted_and_later_its_end()
    {
        using var cluster = new Cluster(partitions: 1);
        await using var inbox = await Inbox.StartAsync();
        var (random, price, bars) = (new Random(1), 100.0, 0);
        Send(100, 0.001);
        Send(10, 0.03);
        Send(120, 0.001);
        Send(10, 0.03);

        using var serve = new ServeProcess(
            cluster,
            ["--webhook", $"{inbox.Address}", "--false-alarm-rate", "0", "--alert-level", "3", "--stale-after", "0"]);
        var fired = (await inbox.WaitForAsync(1))[0].Body;
        Send(120, 0.001);
        var ended = (await inbox.WaitForAsync(2))[1].Body;
        await serve.Stop();

        var published = cluster.ReadText("alerts").Select(text => JsonElement.Parse(text)).ToList();
        var states = published.Select(alert => $"{alert.GetProperty("state")}");
        Assert.Equal(["firing", "resolved", "firing", "resolved"], states);
        Assert.Equal([$"{published[2]}", $"{published[3]}"], [$"{fired}", $"{ended}"]);
        Assert.Equal(2, inbox.Posts.Count);

        void Send(int count, double size)
        {
            for (var i = 0; i < count; i++)
            {
                price *= Math.Exp(size * (2 * random.NextDouble() - 1));
                cluster.Send("A", JsonSerializer.Serialize(new { time = Samples.Start.AddMinutes(bars++), price }));
            }

            cluster.Flush();
        }
    }
}
