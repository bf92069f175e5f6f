namespace SvStream.Tests.Kafka;

/// <summary>Real processes, 4 partitions and 12 symbols: no disturbance changes the distinct records.</summary>
public class GuaranteeTests
{
    private readonly Session _session = new(symbols: 12, bars: 500);

    // The scenarios mostly wait for the group's timeouts, so they run side by side.
    [Fact]
    public async Task Kills_rebalances_a_pause_and_an_outage_all_leave_the_records_of_a_replay()
    {
        Assert.InRange(_session.Calibrations.Length, 12 * 8, int.MaxValue);
        Func<Cluster, Task>[] scenarios =
        [
            TenKills,
            cluster => JoinAndLeave(cluster, Session.Flags),
            cluster => JoinAndLeave(cluster, [.. Session.Flags, "-X", "group.protocol=consumer"]),
            PauseAndResume,
        ];

        await Task.WhenAll(
            [.. scenarios.Select(scenario => Run(scenario, mustBeMock: false)), Run(Outage, mustBeMock: true)]);
    }

    private static Task Run(Func<Cluster, Task> scenario, bool mustBeMock) => Task.Run(async () =>
    {
        using var cluster = new Cluster(mustBeMock: mustBeMock);
        await scenario(cluster);
        Assert.Empty(cluster.Read("rejects"));
    });

    private async Task TenKills(Cluster cluster)
    {
        var random = new Random(1);
        _session.Send(cluster, ..240);
        for (var life = 0; life < 10; life++)
        {
            using var doomed = new ServeProcess(cluster, Session.Flags);
            await doomed.UntilReady();
            _session.Send(cluster, (240 + (25 * life))..(265 + (25 * life)));

            // Each batch starts a fit for all 12 symbols, so when the first is done the others are queued or running.
            if (life % 2 == 0)
            {
                await doomed.Until(() => doomed.Metric("svstream_fit_duration_seconds_count") > 0);
            }
            else
            {
                await Patience.Sleep(2 * random.NextDouble());
            }
        }

        using var survivor = new ServeProcess(cluster, Session.Flags);
        _session.Send(cluster, 490..);
        await _session.AssertServedAsReplayed(cluster, survivor);
    }

    private async Task JoinAndLeave(Cluster cluster, string[] flags)
    {
        using var first = new ServeProcess(cluster, flags);
        _session.Send(cluster, ..260);
        await first.Until(() => first.Metric("svstream_bars_total") > 0);

        using var second = new ServeProcess(cluster, flags);
        var sent = await TrickleUntil(
            cluster, 260, 400, second, () => second.IsReady && second.Metric("svstream_partitions") == 2);
        _session.Send(cluster, sent..450);
        await second.Until(() => second.Metric("svstream_bars_total") > 0);
        await second.Stop();

        _session.Send(cluster, 450..);
        await _session.AssertServedAsReplayed(cluster, first);
        Assert.Contains("Handed over", first.Log, StringComparison.Ordinal);
    }

    private async Task PauseAndResume(Cluster cluster)
    {
        using var sleeper = new ServeProcess(cluster, Session.Flags);
        _session.Send(cluster, ..200);
        await sleeper.Until(cluster.IsAllCommitted);
        _session.Send(cluster, 200..300);
        await sleeper.Until(() => sleeper.Metric("svstream_bars_total") > 12 * 205);
        sleeper.Pause();

        using (var successor = new ServeProcess(cluster, Session.Flags))
        {
            _session.Send(cluster, 300..400);
            cluster.Flush();
            await successor.Until(cluster.IsAllCommitted);
            sleeper.Resume();
            await sleeper.UntilLogged("The group took");
        }

        // The successor is killed, so the sleeper must restore from a topic that holds its own stale writes.
        _session.Send(cluster, 400..);
        await _session.AssertServedAsReplayed(cluster, sleeper);
    }

    private async Task Outage(Cluster cluster)
    {
        using var serve = new ServeProcess(cluster, Session.Flags);
        _session.Send(cluster, ..350);
        await serve.Until(() => serve.Metric("svstream_bars_total") > 0);

        cluster.Mock.GoDown();
        var outage = Patience.Sleep(20);
        _session.Send(cluster, 350..);
        await serve.Until(() => !serve.IsReady);
        Assert.Equal(System.Net.HttpStatusCode.OK, serve.Get("healthz").Status);
        await outage;
        cluster.Mock.ComeUp();

        await serve.UntilReady();
        await _session.AssertServedAsReplayed(cluster, serve);
    }

    private async Task<int> TrickleUntil(
        Cluster cluster, int from, int most, ServeProcess process, Func<bool> condition)
    {
        await process.Until(() =>
        {
            var to = Math.Min(from + 3, most);
            _session.Send(cluster, from..to);
            from = to;
            return condition();
        });
        return from;
    }
}
