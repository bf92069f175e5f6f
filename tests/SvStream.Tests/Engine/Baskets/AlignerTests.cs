using SvStream.Engine.Baskets;

namespace SvStream.Tests.Engine.Baskets;

public class AlignerTests
{
    private static readonly DateTime Start = new(2024, 1, 2, 0, 0, 0, DateTimeKind.Utc);
    private static readonly QuietMarker Quiet = new("B", Unseen: false);

    private readonly List<string> _bars = [];
    private readonly Aligner _aligner;

    public AlignerTests() => _aligner = new(["A", "B"], fromPrices: true, 100, bar => _bars.Add(Spell(bar)));

    [Fact]
    public void A_bar_time_is_passed_on_as_soon_as_every_member_has_reached_it()
    {
        Feed(Bar("A", 1), Bar("A", 2));
        Assert.Empty(_bars);

        Feed(Bar("B", 1));
        Assert.Equal(["1: 1 1"], _bars);
    }

    [Fact]
    public void A_member_without_a_bar_is_missing_and_so_is_its_return_across_the_gap()
    {
        Feed(Bar("A", 1), Bar("A", 2), Bar("A", 3), Bar("B", 1), Bar("B", 3) with { Bars = 2 });

        Assert.Equal(["1: 1 1", "2: 2 NaN", "3: 3 NaN"], _bars);
    }

    [Theory]
    [InlineData(true, "3: 3 NaN")]
    [InlineData(false, "3: 3 3")]
    public void A_return_across_a_members_own_holiday_is_missing_if_it_comes_from_prices(bool prices, string expected)
    {
        var aligner = new Aligner(["A", "B"], prices, 100, bar => _bars.Add(Spell(bar)));
        MemberBar[] bars = [Bar("A", 1), Bar("A", 2), Bar("A", 3), Bar("A", 4), Bar("B", 1), Bar("B", 3), Bar("B", 4)];

        Array.ForEach(bars, aligner.Accept);

        Assert.Equal(["1: 1 1", "2: 2 NaN", expected, "4: 4 4"], _bars);
    }

    [Fact]
    public void A_gap_that_all_members_share_is_one_bar_scaled_to_its_length()
    {
        Feed(Bar("A", 8) with { Bars = 4 }, Bar("B", 8) with { Bars = 4 });

        Assert.Equal(["8: 4 4"], _bars);
    }

    [Fact]
    public void A_marker_frees_only_the_bars_that_were_waiting_at_the_marker_before()
    {
        Feed(Bar("A", 1), Quiet, Bar("A", 2));
        Assert.Empty(_bars);

        Feed(Quiet);
        Assert.Equal(["1: 1 NaN"], _bars);
    }

    [Fact]
    public void A_member_that_trades_again_is_waited_for_again_and_its_late_bars_are_left_out()
    {
        Feed(Bar("A", 1), Quiet, Bar("A", 2), Quiet, Bar("B", 1), Quiet, Bar("A", 3), Bar("B", 2));

        Assert.Equal(["1: 1 NaN", "2: 2 2"], _bars);
    }

    [Fact]
    public void A_partition_that_never_saw_a_member_cannot_speak_for_it_once_another_has()
    {
        var unseen = Quiet with { Unseen = true };

        Feed(Bar("A", 1), unseen, unseen, Bar("B", 2), Bar("A", 2), Bar("A", 3), unseen, unseen);

        Assert.Equal(["1: 1 NaN", "2: 2 2"], _bars);
    }

    [Fact]
    public void No_more_bars_wait_than_the_limit()
    {
        Feed([.. Enumerable.Range(1, 102).Select(minute => Bar("A", minute))]);

        Assert.Equal(["1: 1 NaN", "2: 2 NaN"], _bars);
    }

    [Fact]
    public void Neither_the_order_of_members_nor_repeats_after_crashes_change_the_result()
    {
        var random = new Random(1);
        string[] symbols = ["A", "B", "C"];
        var series = symbols
            .Select(symbol =>
                Enumerable.Range(1, 60).Where(_ => random.Next(4) > 0).Select(minute => Bar(symbol, minute)).ToList())
            .ToList();

        var results = Enumerable.Range(0, 50).Select(_ =>
        {
            var bars = new List<string>();
            var aligner = new Aligner(symbols, fromPrices: true, 100, bar => bars.Add(Spell(bar)));
            var next = new int[symbols.Length];
            while (next.Where((at, i) => at < series[i].Count).Any())
            {
                var i = random.Next(symbols.Length);
                next[i] = random.Next(20) == 0 ? Math.Max(0, next[i] - random.Next(8)) : next[i];
                if (next[i] < series[i].Count)
                {
                    aligner.Accept(series[i][next[i]++]);
                }
            }

            aligner.Finish();
            return bars;
        }).ToList();

        Assert.Equal(series.SelectMany(bars => bars).DistinctBy(bar => bar.Time).Count(), results[0].Count);
        Assert.All(results, bars => Assert.Equal(results[0], bars));
    }

    [Fact]
    public void Markers_begin_only_after_an_open_bar_has_had_time_to_close()
    {
        var watch = new QuietWatch(closing: TimeSpan.FromSeconds(62), wait: TimeSpan.FromSeconds(10));
        int[] Due(int seconds) =>
            [.. Enumerable.Range(1, seconds).Where(_ => watch.IsDueAfter(TimeSpan.FromSeconds(1)))];

        Assert.Equal([72, 82, 92], Due(95));
        watch.BarClosed();
        Assert.Equal([72], Due(75));
    }

    private static MemberBar Bar(string symbol, int minute) => new(symbol, minute, Start.AddMinutes(minute), minute, 1);

    private static string Spell(JointBar bar) =>
        $"{(bar.Time!.Value - Start).TotalMinutes}: {string.Join(' ', bar.Returns)}";

    private void Feed(params MemberNews[] news) => Array.ForEach(news, _aligner.Accept);
}
