using SvFilter.Multivariate;
using SvStream.Engine.Baskets;
using SvStream.Engine.Fitting;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;
using SvStream.Engine.State;
using SvStream.Formats.Writing;
using SvStream.Streaming;

namespace SvStream.Tests.Engine.Baskets;

public class BasketTests
{
    private static readonly BasketSettings Pair =
        new("pair", ["A", "B"]) { Window = 400, RefitEvery = 100, Weights = [1, -1] };
    private static readonly MsvModel Truth = MsvSamples.Model(MsvKind.ConstantCorrelation);

    public static TheoryData<MsvKind> Kinds => MsvSamples.Kinds;

    [Fact]
    public void When_the_market_changes_the_parameters_follow_and_no_bar_is_lost()
    {
        var later =
            new MsvModel(Truth.Kind, Truth.Parameters with { Mu = [1, -1], Correlation = [[1, -0.5], [-0.5, 1]] });
        double[][] returns = [.. MsvSamples.Returns(Truth, 1000, 1), .. MsvSamples.Returns(later, 2000, 2)];
        var oracle = new MsvFilter(later);

        var outputs = Run(Pair with { Window = 1000, RefitEvery = 250 }, News(returns));

        var records = outputs.OfType<Covariance>().ToList();
        var errors = returns[1000..].Select((y, t) =>
        {
            oracle.Update(y);
            return Math.Sqrt(records[1000 + t].NextCovariance[0][0] / later.Forecast(oracle.Belief)[0][0]) - 1;
        }).ToList()[^500..];
        Assert.Equal(Enumerable.Range(1, 3000), records.Select(record => (int)record.Seq));
        Assert.Equal(0.6, records[999].Correlation[0][1], 0.1);
        Assert.Equal(-0.5, records[^1].Correlation[0][1], 0.1);
        Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0, 0.1);
        Assert.All(outputs.OfType<BasketCalibration>(), decision =>
        {
            Assert.Equal(25, decision.Seq % 250);
            Assert.Equal(decision.ParameterVersion, records[(int)decision.Seq - 1].ParameterVersion);
            var before = decision.ParameterVersion - (decision.Accepted ? 1 : 0);
            Assert.Equal(before, records[(int)decision.Seq - 2].ParameterVersion);
        });
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_basket_restored_at_any_point_and_fitted_on_other_threads_gives_the_same_bytes(MsvKind kind)
    {
        var settings = Pair with { Model = kind, Window = 260, RefitEvery = 50 };
        var news = News(MsvSamples.WithHoles(MsvSamples.Returns(MsvSamples.Model(kind), 330, 3)));
        var outputs = new List<Output>();
        using var pool = new FitPool();
        var basket = new Basket(settings, 1000, pool, outputs.Add);

        foreach (var (index, each) in news.Index())
        {
            basket.Accept(each);
            if (index % 7 == 0)
            {
                var state = basket.Save();
                basket = new Basket(settings, 1000, pool, outputs.Add);
                basket.Restore(state);
            }
        }

        Assert.Equal(2, outputs.OfType<BasketCalibration>().Count());
        Assert.Equal(Run(settings, news).Select(RecordJson.ToText), outputs.Select(RecordJson.ToText));
    }

    [Fact]
    public void Before_the_first_fit_the_figures_are_already_sensible()
    {
        var records = Run(Pair, News(MsvSamples.Returns(Truth, 200, 4))).Cast<Covariance>().ToList();

        Assert.All(records, record => Assert.Equal(0, record.ParameterVersion));
        Assert.All(records.Skip(10), record => Assert.InRange(record.Volatility[0] / Math.Exp(-0.5), 0.2, 5));
        Assert.Equal(0.6, records[^1].Correlation[0][1], 0.2);
    }

    [Fact]
    public void Missing_bars_bias_neither_volatility_nor_correlation()
    {
        var returns = MsvSamples.Returns(Truth, 900, 5);

        var whole = Run(Pair, News(returns)).OfType<Covariance>().ToList()[400..];
        var holed = Run(Pair, News(MsvSamples.WithHoles(returns))).OfType<Covariance>().ToList()[400..];

        Assert.Contains(holed, record => record.Missing is ["B"]);
        Assert.Equal(1, holed.Average(each => each.Volatility[1]) / whole.Average(each => each.Volatility[1]), 0.04);
        Assert.Equal(whole[^1].Correlation[0][1], holed[^1].Correlation[0][1], 0.05);
    }

    [Fact]
    public void A_member_that_has_never_moved_has_no_figures_and_the_other_still_does()
    {
        var outputs = Run(Pair, News([.. MsvSamples.Returns(Truth, 300, 6).Select(y => new[] { y[0], double.NaN })]));

        var last = outputs.OfType<Covariance>().Last();
        Assert.True(last.Volatility[0] > 0 && double.IsFinite(last.LogScore));
        Assert.Contains("\"correlation\":[[1,null],[null,null]]", RecordJson.ToText(last));
        Assert.Contains("B has 0 returns", outputs.OfType<BasketCalibration>().Single().Reason);
    }

    [Fact]
    public void Twins_are_named_in_a_refused_calibration_and_the_stream_goes_on()
    {
        var outputs = Run(Pair, News([.. MsvSamples.Returns(Truth, 300, 7).Select(y => new[] { y[0], y[0] })]));

        Assert.Contains("A and B are perfectly correlated", outputs.OfType<BasketCalibration>().Single().Reason);
        Assert.InRange(outputs.OfType<Covariance>().Last().Correlation[0][1], 0.9, 1);
    }

    [Fact]
    public void A_fit_that_the_calibrator_rejects_is_a_refused_proposal()
    {
        var settings = Pair with { Model = Truth.Kind, Window = 100 };
        var ofThree = MsvSamples.Model(Truth.Kind, 3);

        var proposal = new JointFitRequest(settings, MsvSamples.Returns(Truth, 100, 7), ofThree).Run();

        Assert.Null(proposal.Tracker);
        Assert.StartsWith("the window cannot be fitted", proposal.Reason);
    }

    [Fact]
    public void Members_that_never_share_a_bar_get_no_fit()
    {
        var news = News(MsvSamples.Returns(Truth, 150, 7))
            .ConvertAll(bar => bar.Symbol == "B" ? bar with { Time = bar.Time!.Value.AddSeconds(5) } : bar);

        Assert.Contains("A has no bar in common", Run(Pair, news).OfType<BasketCalibration>().Single().Reason);
    }

    [Fact]
    public void The_portfolio_has_the_volatility_that_its_weights_and_the_covariance_give()
    {
        var returns = MsvSamples.Returns(Truth, 20_000, 8);

        var records = Run(Pair with { Parameters = Truth }, News(returns)).Cast<Covariance>().ToList();

        var c = records[^1].NextCovariance;
        var hits =
            records.Zip(returns[1..], (record, y) => y[0] - y[1] < -record.Portfolio!.Value.ValueAtRisk ? 1.0 : 0);
        Assert.Equal(Math.Sqrt(c[0][0] + c[1][1] - 2 * c[0][1]), records[^1].Portfolio!.Value.Volatility, 1e-12);
        Assert.InRange(hits.Average(), 0.008, 0.012);
    }

    [Fact]
    public void A_portfolio_whose_variance_overflows_has_no_tail_and_the_stream_goes_on()
    {
        var outputs = Run(Pair with { Weights = [1e200, 1] }, News(MsvSamples.Returns(Truth, 20, 8)));

        Assert.Equal(20, outputs.Count);
        Assert.Equal(double.NaN, outputs.Cast<Covariance>().Last().Portfolio!.Value.ValueAtRisk);
    }

    [Fact]
    public void With_a_memory_the_correlation_follows_a_change_through_a_restart()
    {
        var returns = MsvSamples.Returns(Truth, 4000, 10).Select((y, t) => t < 600 ? y : [y[0], -y[1]]);
        var (news, settings) = (News([.. returns]), Pair with { Parameters = Truth, Memory = 50 });
        var (truth, outputs) = (Truth.Parameters.Correlation![0][1], new List<Output>());
        var (first, second) = (Open(settings, outputs), Open(settings, outputs));

        news[..1300].ForEach(first.Accept);
        second.Restore(first.Save());
        news[1300..].ForEach(second.Accept);

        var correlations = outputs.Cast<Covariance>().Select(record => record.Correlation[0][1]).ToList();
        Assert.Equal(Run(settings, news).Select(RecordJson.ToText), outputs.Select(RecordJson.ToText));
        Assert.Equal(truth, correlations[200..600].Average(), 0.1);
        Assert.Equal(-0.8 * truth, correlations[900..].Average(), 0.1);
    }

    [Fact]
    public void State_that_is_damaged_or_saved_for_other_members_is_refused()
    {
        var state = Open(Pair, []).Save();

        var other =
            Assert.Throws<SavedStateException>(() => Open(Pair with { Symbols = ["A", "C"] }, []).Restore(state));
        state[^9] ^= 1;
        var damaged = Assert.Throws<SavedStateException>(() => Open(Pair, []).Restore(state));

        Assert.Contains("--basket pair=A,B, and the setting is now pair=A,C", other.Message);
        Assert.Contains("damaged", damaged.Message);
    }

    /// <summary>Fuzzing found states with a right checksum that were restored, and then failed.</summary>
    [Theory]
    [InlineData(MsvKind.ConstantCorrelation, 12, 1e200)]
    [InlineData(MsvKind.ConstantCorrelation, 60, -15)]
    [InlineData(MsvKind.ConstantCorrelation, 60, double.NaN)]
    [InlineData(MsvKind.Full, 60, 1e150)]
    public void A_wild_number_in_any_place_is_refused_or_does_no_harm(MsvKind kind, int saved, double wild)
    {
        var settings = Pair with { Model = kind, Window = 50, RefitEvery = 50, Memory = 20 };
        var news = News(MsvSamples.Returns(Truth, saved + 6, 9));
        var first = Open(settings, []);
        news[..(2 * saved + 1)].ForEach(first.Accept);
        var (sound, refused) = (first.Save()[..^sizeof(uint)], 0);

        for (var place = 0; place <= sound.Length - sizeof(double); place++)
        {
            byte[] state = [.. sound];
            BitConverter.TryWriteBytes(state.AsSpan(place), wild);
            var basket = Open(settings, []);
            try
            {
                basket.Restore((byte[])[.. state, .. BitConverter.GetBytes(StateCodec.Checksum(state))]);
            }
            catch (SavedStateException)
            {
                refused++;
                continue;
            }

            var failure = Record.Exception(() => news.ForEach(basket.Accept));
            Assert.True(failure is null, $"Byte {place} of {sound.Length}: {failure}");
        }

        Assert.InRange(refused, 100, sound.Length);
    }

    [Fact]
    public void State_in_format_1_goes_on_where_it_was_saved()
    {
        var news = News(MsvSamples.Returns(Truth, 80, 9));
        var settings = Pair with { Window = 50, RefitEvery = 20 };
        var outputs = new List<Output>();
        var basket = Open(settings, outputs);

        // It was saved after the first 143 of these, with a fit in force, another pending and a bar waiting.
        basket.Restore(File.ReadAllBytes(Checkout.PathOf("tests/SvStream.Tests/Engine/Baskets/basket-state-1.bin")));
        news.ForEach(basket.Accept);

        var (expected, actual) = (Run(settings, news).OfType<Covariance>().Last(), outputs.OfType<Covariance>().Last());
        Assert.Equal(72, Assert.IsType<BasketCalibration>(outputs[0]).Seq);
        Assert.Equal(expected.Seq, actual.Seq);
        Assert.Equal(expected.Volatility[0], actual.Volatility[0], 0.01);
    }

    private static Basket Open(BasketSettings settings, List<Output> outputs) =>
        new(settings, 1000, InlineFits.Instance, outputs.Add);

    private static List<Output> Run(BasketSettings settings, List<MemberBar> news)
    {
        var outputs = new List<Output>();
        news.ForEach(Open(settings, outputs).Accept);
        return outputs;
    }

    private static List<MemberBar> News(double[][] returns) =>
    [
        .. returns.SelectMany((y, t) =>
            y.Select((value, i) => new MemberBar(Pair.Symbols[i], t + 1, DateTime.UnixEpoch.AddMinutes(t), value, 1))),
    ];
}
