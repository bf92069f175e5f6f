using SvFilter;

namespace SvCalibrator.Tests;

/// <summary>
/// Figures from TMB, from a brute-force filter and from the papers. The tolerances are 0.01 in a log likelihood, 5% of
/// a standard error in a parameter, and 5% in a standard error.
/// </summary>
public class ReferenceValueTests
{
    private static Observation[] PoundDollar =>
        ReferenceSeries.PoundDollar(Needs.MarketData("papers/pound-dollar-returns.dat"));

    [Theory]
    [InlineData("normal", -918.793, -918.654,
        new[] { -0.91831, 0.97432, 0.16973 }, new[] { 0.2175, 0.01225, 0.03627 })]
    [InlineData("t", -918.054, -917.905,
        new[] { -0.88773, 0.97921, 0.14737, 22.72 }, new[] { 0.2338, 0.01117, 0.03656, 18.13 })]
    [InlineData("skew-t", -917.429, -917.272,
        new[] { -0.89246, 0.97887, 0.15142, 25.13, -0.0602 }, new[] { 0.2358, 0.01104, 0.03630, 22.41, 0.0537 })]
    [InlineData("leverage", -918.785, -918.647,
        new[] { -0.91949, 0.97510, 0.16805, -0.0201 }, new[] { 0.2216, 0.01343, 0.03812, 0.1557 })]
    [InlineData("in-mean", -915.017, -914.912,
        new[] { -0.92820, 0.97367, 0.17270, -0.0735, 0.0320, 0.1492 }, new[] { 0.2160, 0.01228, 0.03577 })]
    public void Pound_dollar_agrees_with_TMB(
        string parts, double laplace, double exact, double[] values, double[] errors)
    {
        var fit = Calibrator.Fit(PoundDollar, ModelParts.Parse(parts));
        var grid = VolatilityFilter.Create(Model.Create(parts, values), FilterKind.Grid);

        Agrees(fit, laplace, values);
        Assert.All(errors.Zip(fit.Estimates), pair => Near.Share(pair.First, pair.Second.StandardError!.Value, 0.05));
        Assert.Equal(exact, PoundDollar.Sum(bar => grid.Advance(bar)), 0.01);
    }

    [Theory]
    [InlineData(FitMethod.Grid, FilterKind.Laplace, -918.653, new[] { -0.9193, 0.9741, 0.1715 })]
    [InlineData(FitMethod.Sequential, FilterKind.Laplace, -918.840, new[] { -0.9189, 0.9740, 0.1733 })]
    [InlineData(FitMethod.Sequential, FilterKind.LaplaceMode, -917.168, new[] { -0.6432, 0.9701, 0.1934 })]
    public void The_filters_likelihoods_agree(
        FitMethod method, FilterKind filter, double logLikelihood, double[] values) =>
        Agrees(Normal(new FitOptions { Method = method, Filter = filter }), logLikelihood, values);

    [Fact]
    public void Simulated_likelihood_is_the_exact_one_within_its_reported_error()
    {
        var fit = Normal(new FitOptions { Method = FitMethod.Sml });

        Assert.InRange(fit.MonteCarloError!.Value, 0.01, 0.2);
        Assert.Equal(-918.653, fit.LogLikelihood, 2.5 * fit.MonteCarloError.Value);
        Assert.All(
            fit.Estimates.Zip([-0.9193, 0.9741, 0.1715]),
            pair => Assert.Equal(pair.Second, pair.First.Value, 0.1 * pair.First.StandardError!.Value));
    }

    [Fact]
    public void The_sampler_gives_Skaug_and_Yus_posterior()
    {
        var fit = Normal(new FitOptions { Method = FitMethod.Mcmc });

        // Their chain has Monte Carlo error too, and its prior is flat in exp(mu/2) and not in mu.
        Assert.True(fit.Converged);
        Assert.Equal(0.9747, fit["phi"].Value, 0.15 * 0.0134);
        Assert.Equal(0.1717, fit["sigma"].Value, 0.15 * 0.0374);
        Near.Share(0.0134, fit["phi"].StandardError!.Value, 0.1);
        Near.Share(0.0374, fit["sigma"].StandardError!.Value, 0.1);
    }

    [Fact]
    public void The_posterior_mode_under_informative_priors_is_Skaug_and_Yus()
    {
        var priors = new Dictionary<string, Prior>
        {
            ["mu"] = Prior.Parse("normal(0, 3.16228)"),
            ["phi"] = Prior.Parse("beta(20, 1.5)"),
            ["sigma2"] = Prior.Parse("inverse-gamma(2.5, 0.025)"),
        };

        var modes =
            Normal(new FitOptions { Method = FitMethod.Mcmc, Priors = priors, Draws = 100 }).Posterior!.Parameters;

        Assert.Equal(0.6428, Math.Exp(modes[0].Mode / 2), 1e-4);
        Assert.Equal(0.9807, modes[1].Mode, 1e-4);
        Assert.Equal(0.1399, modes[2].Mode, 1e-4);
    }

    [Theory]
    [InlineData("normal", 16293.475, new[] { -9.39999, 0.98411, 0.17878 })]
    [InlineData("t", 16302.454, new[] { -9.36684, 0.98775, 0.15556, 14.18 })]
    [InlineData("skew-t", 16306.368, new[] { -9.35797, 0.98807, 0.15237, 13.49, -0.0560 })]
    [InlineData("leverage", 16426.407, new[] { -9.31174, 0.97288, 0.22904, -0.7835 })]
    public void The_SP500_agrees_with_TMB(string parts, double logLikelihood, double[] values)
    {
        var series = ReferenceSeries.Closes(Needs.MarketData("daily/sp500-1999-2018.csv"));

        Agrees(Calibrator.Fit(series, ModelParts.Parse(parts)), logLikelihood, values);
    }

    [Theory]
    [InlineData(1975, 6067, -7349.248, 0.9800, 0.0189, new[] { 0.0619, 0.0838, -0.0226 })]
    [InlineData(1988, 2781, -3248.171, 0.9709, 0.0343, new[] { 0.0924, 0.0285, -0.0492 })]
    public void Volatility_in_the_mean_agrees_with_TMB(
        int from, int count, double logLikelihood, double phi, double variance, double[] mean)
    {
        var series = ReferenceSeries.Closes(Needs.MarketData("daily/sp500-1927-2020.csv"), from, 1998);

        var fit = Calibrator.Fit(Array.ConvertAll(series, bar => bar.Scale(100)), ModelParts.Parse("in-mean"));

        Assert.Equal(count, fit.Count);
        Agrees(fit, logLikelihood, [fit.Model.Mu, phi, Math.Sqrt(variance), .. mean]);
    }

    private static Fit Normal(FitOptions options) => Calibrator.Fit(PoundDollar, ModelParts.Parse("normal"), options);

    private static void Agrees(Fit fit, double logLikelihood, double[] values)
    {
        Assert.True(fit.Converged, fit.Reason);
        Assert.Equal(logLikelihood, fit.LogLikelihood, 0.01);
        Assert.All(
            values.Zip(fit.Estimates),
            pair => Assert.Equal(pair.First, pair.Second.Value, 0.05 * pair.Second.StandardError!.Value));
    }
}
