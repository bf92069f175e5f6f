using SvStream.Formats.Writing;
using SvStream.Hosting;
using SvStream.Notifications;
using SvStream.Telemetry;
using SvStream.Tests.Hosting;

namespace SvStream.Tests.Notifications;

public sealed class DeliveryTests
{
    private const string Dropped = """svstream_notifications_total{receiver="webhook",outcome="dropped"}""";

    private static readonly ServiceSettings Brisk = ScriptedService.AnyPort with
    {
        Delivery = new() { FirstPause = TimeSpan.FromMilliseconds(10), Drain = TimeSpan.Zero },
    };

    [Fact]
    public async Task A_webhook_gets_the_records_in_order_through_its_own_failures()
    {
        await using var inbox = await Inbox.StartAsync(request => request switch { 1 => 503, 2 => 429, _ => 200 });
        await using var service = await ScriptedService.StartAsync(Brisk with { Webhooks = [inbox.Address] });
        var spike = Samples.Firing("A");

        await service.EmitAsync(spike, spike.Resolved());

        var bodies = (await inbox.WaitForAsync(2)).Select(post => post.Body.GetRawText());
        Assert.Equal([RecordJson.ToText(spike), RecordJson.ToText(spike.Resolved())], bodies);
        Assert.Equal(2, await service.MetricAsync("""svstream_notification_failures_total{receiver="webhook"}"""));
    }

    [Fact]
    public async Task A_refused_alert_is_dropped_and_logged_without_the_urls_secrets()
    {
        await using var inbox = await Inbox.StartAsync(request => request == 1 ? 400 : 200);
        var address = new UriBuilder(inbox.Address) { UserName = "user", Password = "s3cret", Path = "s3cret" }.Uri;
        using var error = new StringWriter();
        using var log = Logs.Create(error, terminal: false);
        await using (var service = await ScriptedService.StartAsync(Brisk with { Webhooks = [address] }, log))
        {
            await service.EmitAsync(Samples.Firing("A"), Samples.Firing("B"));

            var post = Assert.Single(await inbox.WaitForAsync(1));
            Assert.Equal("B", post.Body.GetProperty("symbol").GetString());
            Assert.Equal($"Basic {Convert.ToBase64String("user:s3cret"u8)}", post.Authorization);
            Assert.Equal(1, await service.MetricAsync(Dropped));
        }

        Assert.Contains("Alert spike firing: A: wild", error.ToString());
        Assert.Contains("HTTP 400", error.ToString());
        Assert.DoesNotContain("s3cret", error.ToString());
    }

    [Fact]
    public async Task A_receiver_that_hangs_costs_a_bounded_queue_and_holds_up_nothing_else()
    {
        await using var dead = await Inbox.StartAsync(_ => 0);
        await using var alive = await Inbox.StartAsync();
        await using var service = await ScriptedService.StartAsync(Brisk with
        {
            Webhooks = [dead.Address],
            Alertmanagers = [alive.Address],
            Delivery = Brisk.Delivery with { Capacity = 100, Timeout = TimeSpan.FromHours(1) },
        });

        await service.EmitAsync(Enumerable.Range(1, 1000).Select(number => Samples.Firing($"S{number}")));

        await Eventually.Holds(() => alive.Posts.Any(post => post.Body.GetRawText().Contains("\"S1000\"")));
        Assert.InRange((await service.MetricAsync(Dropped))!.Value, 899, 900);
    }

    [Fact]
    public async Task An_alert_that_is_too_old_to_be_news_is_given_up()
    {
        await using var inbox = await Inbox.StartAsync(_ => 500);
        var delivery = Brisk.Delivery with { Expiry = TimeSpan.FromMilliseconds(50) };
        await using var service =
            await ScriptedService.StartAsync(Brisk with { Webhooks = [inbox.Address], Delivery = delivery });

        await service.EmitAsync(Samples.Firing("A"));

        await Eventually.Holds(async () => await service.MetricAsync(Dropped) == 1);
    }

    [Fact]
    public async Task A_symbols_name_cannot_mention_anyone_in_Slack()
    {
        await using var inbox = await Inbox.StartAsync();
        await using var service = await ScriptedService.StartAsync(Brisk with
        {
            Webhooks = [inbox.Address],
            WebhookFormat = WebhookFormat.Slack,
            PublicUrl = new Uri("https://risk.example/vol"),
        });

        await service.EmitAsync(Samples.Firing("<!here>/"));

        Assert.Equal(
            ":rotating_light: <https://risk.example/vol/#/symbol/%3C%21here%3E%2F|spike firing> &lt;!here&gt;/: wild",
            (await inbox.WaitForAsync(1))[0].Body.GetProperty("text").GetString());
    }

    [Fact]
    public async Task A_restored_episode_is_kept_alive_in_Alertmanager_and_not_posted_to_a_webhook_again()
    {
        await using var alertmanager = await Inbox.StartAsync();
        await using var webhook = await Inbox.StartAsync();
        await using var service = await ScriptedService.StartAsync(Brisk with
        {
            Alertmanagers = [alertmanager.Address],
            Webhooks = [webhook.Address],
            Delivery = Brisk.Delivery with { Reminder = TimeSpan.FromMilliseconds(50) },
        });
        var spike = Samples.Firing("A");

        await service.DoAsync(link => link.Restore(spike));
        await service.EmitAsync(Samples.Estimate("A", seq: 2));
        var reminders = await alertmanager.WaitForAsync(3);
        await service.EmitAsync(spike.Resolved());

        Assert.All(reminders, post => Assert.Equal("/api/v2/alerts", post.Path));
        Assert.Equal("resolved", (await webhook.WaitForAsync(1))[0].Body.GetProperty("state").GetString());
    }

    [Fact]
    public async Task A_shutdown_sends_what_is_queued()
    {
        await using var inbox = await Inbox.StartAsync(request => request == 1 ? 503 : 200);
        var delivery = Brisk.Delivery with { Drain = Eventually.Deadline };
        await using (var service =
            await ScriptedService.StartAsync(Brisk with { Webhooks = [inbox.Address], Delivery = delivery }))
        {
            await service.EmitAsync(Samples.Firing("A"), Samples.Firing("B"));
        }

        Assert.Equal(2, inbox.Posts.Count);
    }
}
