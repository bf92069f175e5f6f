using System.Text.Json;
using SvFilter.Multivariate;

namespace SvStream.Tests.Commands;

public sealed class JointFitTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public static TheoryData<string> Models => [.. SvStream.Engine.Baskets.JointModels.Names];

    [Fact]
    public void Three_currencies_have_the_likelihood_and_correlations_that_TMB_finds()
    {
        var file = Needs.MarketData("papers/four-currencies-1981-1985.csv");

        var fit = Fit(file, "--symbols", "USXUK,USXGER,USXJPN", "--model", "msv-cc", "--demean").Single();

        // The reference is for returns in percent.
        Assert.Equal(-1771.128, fit.Number("logLik") - 3 * 945 * Math.Log(100), 0.01);
        Assert.Equal(-0.8066, fit.GetProperty("parameters").Matrix("correlation")[0][1], 0.001);
        Assert.Equal(0.1553, fit.GetProperty("standardErrors").GetProperty("mu")[0].GetDouble(), 0.003);
    }

    [Theory]
    [InlineData("msv-cc", "USD,JPY,GBP,AUD,CAD", 5)]
    [InlineData("msv-factor", null, 23)]
    public void The_euro_s_exchange_rates_are_fitted(string model, string? symbols, int count)
    {
        string[] choice = symbols is null ? [] : ["--symbols", symbols];

        var fit = Fit([Needs.MarketData("daily/euro-23-currencies.csv"), "--model", model, .. choice]).Single();

        Assert.True(fit.GetProperty("converged").GetBoolean());
        Assert.Equal(count, fit.GetProperty("parameters").Matrix("correlation").Length);
        Assert.InRange(fit.GetProperty("standardErrors").GetProperty("phi")[0].GetDouble(), 1e-4, 0.01);
    }

    [Fact]
    public void Msv_is_the_sum_of_the_univariate_fits()
    {
        var file = _scratch.Write("returns.csv", JointFiles.Wide(JointFiles.Returns(800)));

        var joint = Fit(file, "--returns", "--model", "msv").Single();
        var alone = Fit(file, "--returns", "--model", "normal");

        Assert.Equal(alone.Sum(fit => fit.Number("logLik")), joint.Number("logLik"), 1e-4);
        foreach (var (group, name) in ((string[])["parameters", "standardErrors"])
            .SelectMany(_ => (string[])["mu", "phi", "sigma"], (a, b) => (a, b)))
        {
            Assert.All(alone, (fit, i) => Assert.Equal(
                fit.GetProperty(group).Number(name),
                joint.GetProperty(group).GetProperty(name)[i].GetDouble(),
                0.02 * fit.GetProperty("standardErrors").Number(name)));
        }
    }

    [Fact]
    public void Wide_long_and_undated_files_with_holes_give_one_fit_in_the_order_of_the_symbols()
    {
        var returns = MsvSamples.WithHoles(JointFiles.Returns(300));
        string[] texts = [JointFiles.Wide(returns), JointFiles.Long(returns), JointFiles.Wide(returns, dated: false)];

        var fits = texts.Select(text => Fit(_scratch.Write("in.csv", text), "--returns", "--model", "msv-cc",
            "--symbols", "C,A").Single()).ToList();

        Assert.Equal("""["C","A"]""", fits[0].GetProperty("symbols").GetRawText());
        Assert.Equal(-9, fits[0].GetProperty("parameters").GetProperty("mu")[0].GetDouble(), 1.0);
        Assert.All(fits, fit => Assert.Equal(fits[0].Number("logLik"), fit.Number("logLik")));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Each_model_is_simulated_fitted_reported_and_then_streamed_with_that_fit(string model)
    {
        var ticks = _scratch.Write("ticks.csv", Cli.Run("simulate", "--model", model, "--symbols", "A,<b>", "--bars",
            "400", "--ticks", "2").Succeeded().Output);
        var (states, report, covariance) =
            (_scratch.PathOf("states.csv"), _scratch.PathOf("fit.html"), _scratch.PathOf("out"));

        var fit = Fit(ticks, "--model", model, "--states", states, "--report", report).Single();
        var parameters = _scratch.Write("fit.json", fit.GetRawText());
        Cli.Run("replay", ticks, "--basket", "pair=A,<b>", "--parameters", parameters, "--covariance", covariance)
            .Succeeded();

        var (rows, page, last) =
            (File.ReadAllLines(states), File.ReadAllText(report), JointFiles.Records(covariance)[^1]);
        var row = rows[0].Split(',').Zip(rows[^1].Split(',')).ToDictionary();
        Assert.Equal(1 + 2 * 399, rows.Length);
        Assert.Equal(last.GetProperty("volatility")[1].GetRawText(), row["filteredVolatility"]);
        Assert.Equal(row["filteredVolatility"], row["smoothedVolatility"]);
        Assert.Equal(model == "msv" ? 0 : 0.5, fit.GetProperty("parameters").Matrix("correlation")[0][1], 0.25);
        Assert.Equal(
            model is "msv-dc" or "msv-factor", page.Contains("Correlation over time", StringComparison.Ordinal));
        Assert.Equal(model is "msv-gc" or "msv-full", page.Contains("Granger causality", StringComparison.Ordinal));
        Assert.DoesNotContain("<b>", page);
        Assert.Equal(1 + 2 * 3, Cli.Run("simulate", "--parameters", parameters, "--returns", "--bars", "3").Succeeded()
            .Lines.Length);
    }

    [Fact]
    public void The_table_tests_Granger_causality_and_compares_models()
    {
        var file = _scratch.Write("returns.csv", JointFiles.Wide(JointFiles.Returns(1500, MsvKind.GrangerCausality)));

        var table =
            Cli.Run("fit", file, "--returns", "--model", "msv-cc,msv-gc", "--symbols", "A,B").Succeeded().Output;

        Assert.Matches(@"A -> B +0\.\d+ \(0\.\d+\) +<?0\.0", table);
        Assert.Contains("on 1 degrees of freedom, p <0.001", table);
        Assert.Contains("The models compared", table);
    }

    [Theory]
    [InlineData("A and C are perfectly correlated", "--model", "msv-cc")]
    [InlineData("--symbols names A twice", "--model", "msv-cc", "--symbols", "A,B,A")]
    [InlineData("exactly two series, not 3", "--model", "msv-dc")]
    [InlineData("at least two series, not 1", "--model", "msv", "--symbols", "B")]
    [InlineData("expected one of msv, msv-cc", "--model", "msv-x")]
    [InlineData("cannot mix t", "--model", "msv-cc,t")]
    [InlineData("only --method laplace", "--model", "msv-cc", "--method", "mcmc")]
    [InlineData("--fix is for models of one symbol", "--model", "msv-cc", "--fix", "phi=0.9")]
    public void What_cannot_be_fitted_is_refused_with_its_cause(string cause, params string[] flags)
    {
        var text = JointFiles.Wide([.. JointFiles.Returns(60).Select(y => new[] { y[0], y[1], -2 * y[0] })]);

        var outcome = new Cli { Input = text }.Call(["fit", "-", "--returns", .. flags]);

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(cause, outcome.Error.TrimEnd().Split('\n')[^1]);
    }

    public void Dispose() => _scratch.Dispose();

    private static JsonElement[] Fit(params string[] args) =>
        Cli.Run(["fit", .. args, "--format", "json"]).Succeeded().Records;
}
