using System.Text.Json;
using SvFilter.Multivariate;

namespace SvStream.Tests.Commands;

public sealed class ReplayBasketTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public void A_basket_gets_a_record_for_each_bar_and_its_fits_join_the_calibrations()
    {
        var calibrations = _scratch.PathOf("calibrations.jsonl");
        var config = _scratch.Write(
            "config.json",
            """{"baskets": {"abc": ["A", "B", "C"]}, "basketModel": "msv-t", "basketWeights": {"abc": [1, 0, 0]}}""");

        var records =
            Replay(JointFiles.Wide(JointFiles.Returns(300)), "--config", config, "--calibrations", calibrations);

        var decision = JointFiles.Records(calibrations).Single(record => record.TryGetProperty("basket", out _));
        Assert.Equal(
            "v basket symbols seq time missing volatility correlation "
                + "nextCovariance portfolio logScore parameterVersion",
            string.Join(' ', records[^1].EnumerateObject().Select(field => field.Name)));
        Assert.Equal(
            (300, 300, 1), (records.Length, records[^1].Number("seq"), records[^1].Number("parameterVersion")));
        Assert.Equal(Math.Sqrt(records[^1].Matrix("nextCovariance")[0][0]), records[^1].GetProperty("portfolio")
            .Number("volatility"), 1e-12);
        Assert.Equal(("msv-t", 275), (decision.GetProperty("model").GetString(), decision.Number("seq")));
    }

    [Fact]
    public void Wide_long_and_undated_files_with_holes_give_the_same_figures()
    {
        var returns = MsvSamples.WithHoles(JointFiles.Returns(120));
        returns = [.. returns.Where(y => y.Any(double.IsFinite))];
        string[] Figures(string text) =>
            [.. Replay(text, "--basket", "abc=A,B,C")
                .Select(record => $"{record.GetProperty("missing")} {record.GetProperty("nextCovariance")}")];

        var wide = Figures(JointFiles.Wide(returns));

        Assert.Equal(returns.Length, wide.Length);
        Assert.Equal(wide, Figures(JointFiles.Long(returns)));
        Assert.Equal(wide, Figures(JointFiles.Wide(returns, dated: false)));
    }

    [Fact]
    public void In_undated_prices_an_empty_or_rejected_cell_shifts_nothing()
    {
        var covariance = _scratch.PathOf("covariance.jsonl");
        var prices = _scratch.Write("prices.csv", "A,B\n100,50\n101,51\n102,\n101,52\n100,-1\n102,51\n103,52\n");

        Cli.Run("replay", prices, "--basket", "ab=A,B", "--covariance", covariance).Succeeded();

        Assert.Equal([0, 1, 1, 1, 1, 0], JointFiles.Records(covariance)
            .Select(record => record.GetProperty("missing").GetArrayLength()));
    }

    [Fact]
    public void Given_parameters_are_used_as_they_are()
    {
        var returns = JointFiles.Returns(300, MsvKind.DynamicCorrelation);
        var filter = new MsvFilter(MsvSamples.Model(MsvKind.DynamicCorrelation));
        var parameters = _scratch.Write("fit.json", """
            {"model": "msv-dc", "symbols": ["A", "B"], "parameters":
             {"mu": [-1, 0.5], "phi": [0.95, 0.9], "sigma": [0.25, 0.3], "psi0": 1, "psi": 0.97, "sigmaRho": 0.2}}
            """);

        var records = Replay(JointFiles.Wide(returns), "--basket", "ab=A,B", "--parameters", parameters);

        Assert.Equal(returns.Select(y => filter.Update(y)), records.Select(record => record.Number("logScore")));
    }

    [Fact]
    public void Prices_that_move_in_coarse_steps_are_still_calibrated()
    {
        var levels = new double[] { 0, 0 };
        var rows = MsvSamples.Returns(MsvSamples.Model(MsvKind.ConstantCorrelation), 800, 42)
            .Select(y => string.Join(',', y.Select((value, i) => 5000 + (int)Math.Round(levels[i] += 1.5 * value))));
        var (prices, covariance) =
            (_scratch.Write("prices.csv", $"A,B\n{string.Join('\n', rows)}\n"), _scratch.PathOf("out"));

        Cli.Run("replay", prices, "--basket", "ab=A,B", "--covariance", covariance).Succeeded();

        var records = JointFiles.Records(covariance);
        Assert.InRange(records[^1].Number("parameterVersion"), 2, 3);
        Assert.InRange(records[^1].Matrix("correlation")[0][1], 0.35, 0.65);
        Assert.InRange(records[300..].Min(record => record.GetProperty("volatility")[0].GetDouble()) * 5000, 0.3, 1);
    }

    [Theory]
    [InlineData("expected name=A,B,C", "--basket", "A,B")]
    [InlineData("needs at least two symbols", "--basket", "x=A")]
    [InlineData("names A twice", "--basket", "x=A,B,A")]
    [InlineData("two baskets are named x", "--basket", "x=A,B", "--basket", "x=B,C")]
    [InlineData("two symbols that msv-dc allows", "--basket", "x=A,B,C", "--basket-model", "msv-dc")]
    [InlineData("expected one of msv, msv-cc", "--basket", "x=A,B", "--basket-model", "garch")]
    [InlineData("has 2 symbols but 3 weights", "--basket", "x=A,B", "--basket-weights", "x=1,2,3")]
    [InlineData("there is no --basket named y", "--basket", "x=A,B", "--basket-weights", "y=1,2")]
    [InlineData("needs C, which --symbols leaves out", "--basket", "x=A,C", "--symbols", "A,B")]
    [InlineData("--covariance needs a --basket", "--covariance", "unwritten.jsonl")]
    public void A_wrong_basket_is_refused_in_one_line(string cause, params string[] flags) =>
        new Cli { Input = JointFiles.Wide(JointFiles.Returns(30)) }.Call(["replay", "-", "--returns", .. flags])
            .Refused(cause);

    [Fact]
    public void A_basket_past_the_limit_is_refused_by_the_limit_s_name() =>
        new Cli { Input = JointFiles.Wide(JointFiles.Returns(30)) }
            .Call("replay", "-", "--returns", "--basket", $"x={string.Join(',', Enumerable.Range(1, 33))}")
            .Refused("33 symbols", "limits.basket");

    [Fact]
    public void A_member_that_the_file_lacks_is_named()
    {
        var outcome = new Cli { Input = JointFiles.Wide(JointFiles.Returns(30)) }.Call(
            "replay", "-", "--returns", "--basket", "x=A,Z");

        Assert.Contains("Z is in a basket, but has no bars", outcome.Succeeded().Error);
    }

    public void Dispose() => _scratch.Dispose();

    private JsonElement[] Replay(string text, params string[] flags)
    {
        var covariance = _scratch.PathOf("covariance.jsonl");
        Cli.Run(["replay", _scratch.Write("returns.csv", text), "--returns", "--covariance", covariance, .. flags])
            .Succeeded();
        return JointFiles.Records(covariance);
    }
}
