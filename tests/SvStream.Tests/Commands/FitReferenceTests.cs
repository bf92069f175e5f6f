using System.Text.Json;

namespace SvStream.Tests.Commands;

/// <summary>The whole command against TMB's fits of the same models, and against Skaug and Yu (2009).</summary>
public sealed class FitReferenceTests
{
    [Theory]
    [InlineData("normal", -918.793, new[] { -0.91831, 0.97432, 0.16973 }, new[] { 0.2175, 0.01225, 0.03627 })]
    [InlineData("t", -918.054, new[] { -0.88773, 0.97921, 0.14737, 22.72 }, new[] { 0.2338, 0.01117, 0.03656, 18.13 })]
    [InlineData(
        "leverage",
        -918.785,
        new[] { -0.91949, 0.97510, 0.16805, -0.0201 },
        new[] { 0.2216, 0.01343, 0.03812, 0.1557 })]
    public void Pound_dollar_agrees_with_TMB(string model, double logLikelihood, double[] values, double[] errors)
    {
        var fit = PoundDollar("--model", model);

        Assert.Equal(945, fit.NumberAt("n"));
        AssertAgrees(fit, logLikelihood, values);
        Assert.All(Numbers(fit, "standardErrors"), (error, i) => Assert.Equal(errors[i], error, 0.05 * errors[i]));
    }

    [Theory]
    [InlineData("normal", 16293.475, new[] { -9.39999, 0.98411, 0.17878 })]
    [InlineData("t", 16302.454, new[] { -9.36684, 0.98775, 0.15556, 14.18 })]
    [InlineData("leverage", 16426.407, new[] { -9.31174, 0.97288, 0.22904, -0.7835 })]
    public void The_SP_500_agrees_with_TMB(string model, double logLikelihood, double[] values)
    {
        var fit = Fit(Needs.MarketData("daily/sp500-1999-2018.csv"), "--model", model);

        Assert.Equal(5030, fit.NumberAt("n"));
        AssertAgrees(fit, logLikelihood, values);
    }

    [Fact]
    public void The_filter_flag_reaches_the_sequential_method() => AssertAgrees(
        PoundDollar("--model", "normal", "--method", "sequential", "--filter", "laplace-mode"),
        -917.168,
        [-0.6432, 0.9701, 0.1934]);

    [Fact]
    public void Given_parameters_get_their_exact_likelihood_from_the_grid()
    {
        using var scratch = new Scratch();
        var given = scratch.Write(
            "p.json", """{"model":"normal","parameters":{"mu":-0.91831,"phi":0.97432,"sigma":0.16973}}""");

        Assert.Equal(-918.654, PoundDollar("--parameters", given, "--method", "grid").NumberAt("logLik"), 0.01);
    }

    [Fact]
    public void The_priors_of_Skaug_and_Yu_give_their_posterior_mode()
    {
        var fit = PoundDollar(
            "--model", "normal", "--method", "mcmc", "--draws", "100", "--prior", "mu=normal(0,3.16228)",
            "--prior", "phi=beta(20,1.5)", "--prior", "sigma2=inverse-gamma(2.5,0.025)");

        Assert.Equal(0.9807, fit.NumberAt("posterior.phi.mode"), 0.0006);
        Assert.Equal(0.1399, fit.NumberAt("posterior.sigma.mode"), 0.002);
    }

    private static JsonElement Fit(params string[] args) =>
        Assert.Single(Cli.Run(["fit", .. args, "--format", "json"]).Succeeded().Records);

    private static JsonElement PoundDollar(params string[] args) =>
        Fit([Needs.MarketData("papers/pound-dollar-returns.dat"), "--returns", "--demean", .. args]);

    private static double[] Numbers(JsonElement fit, string name) =>
        [.. fit.At(name).EnumerateObject().Select(pair => pair.Value.GetDouble())];

    private static void AssertAgrees(JsonElement fit, double logLikelihood, double[] values)
    {
        var errors = Numbers(fit, "standardErrors");
        Assert.True(fit.At("converged").GetBoolean());
        Assert.Equal(logLikelihood, fit.NumberAt("logLik"), 0.01);
        Assert.Equal(values.Length, errors.Length);
        Assert.All(Numbers(fit, "parameters"), (value, i) => Assert.Equal(values[i], value, 0.05 * errors[i]));
    }
}
