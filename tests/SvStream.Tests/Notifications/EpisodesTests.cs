using System.Reactive;
using SvStream.Engine.Records;
using SvStream.Notifications;
using SvStream.Telemetry;
using SvStream.Tests.Hosting;

namespace SvStream.Tests.Notifications;

public sealed class EpisodesTests
{
    private static readonly Alert Spike = Samples.Firing("A");

    private readonly Vitals _vitals = new();
    private readonly List<Notice> _sent = [];
    private readonly Episodes _episodes;

    public EpisodesTests() => _episodes = new Episodes(_vitals, Observer.Create<Notice>(_sent.Add));

    [Fact]
    public void A_live_episode_is_announced_once_and_resolved_once()
    {
        _vitals.Live = true;

        Feed(Spike, Spike, Samples.Estimate("A"), Spike.Resolved(), Spike.Resolved());

        Assert.Equal([Spike, Spike.Resolved()], _sent.Select(notice => notice.Alert));
    }

    [Fact]
    public void An_episode_that_begins_and_ends_in_a_backlog_pages_nobody()
    {
        Feed(Spike, Samples.Estimate("A"));
        _episodes.Release(TimeSpan.Zero);
        Feed(Spike.Resolved());
        _vitals.Live = true;
        _episodes.Release(TimeSpan.Zero);

        Assert.Empty(_sent);
    }

    [Fact]
    public void An_episode_from_a_backlog_goes_out_with_its_own_symbols_first_live_estimate()
    {
        Feed(Spike);
        _vitals.Live = true;
        Feed(Samples.Estimate("B"));
        Assert.Empty(_sent);

        Feed(Samples.Estimate("A"));

        Assert.Equal([new Notice(Spike, Repeat: false)], _sent);
    }

    [Fact]
    public void A_restored_episode_of_a_quiet_symbol_goes_out_as_a_repeat_once_the_stream_has_settled()
    {
        _vitals.Live = true;
        _episodes.Restore(Spike);
        _episodes.Release(TimeSpan.FromHours(1));
        Assert.Empty(_sent);

        _episodes.Release(TimeSpan.Zero);

        Assert.Equal([new Notice(Spike, Repeat: true)], _sent);
    }

    [Fact]
    public void The_end_of_a_restored_episode_goes_out_even_from_a_backlog()
    {
        _episodes.Restore(Spike);

        Feed(Spike.Resolved());

        Assert.Equal(Spike.Resolved(), Assert.Single(_sent).Alert);
    }

    [Fact]
    public void A_symbol_that_has_left_is_no_longer_kept_alive()
    {
        _vitals.Live = true;
        Feed(Spike, Samples.Firing("B"));
        List<string> firing = [];

        _episodes.Forget("A");
        _episodes.ForEachFiring(alert => firing.Add(alert.Symbol));

        Assert.Equal(["B"], firing);
    }

    private void Feed(params Output[] outputs) => Array.ForEach(outputs, _episodes.Accept);
}
