using SvFilter;
using SvFilter.Numerics;

namespace SvCalibrator.Tests;

public class PosteriorTests
{
    [Fact]
    public void An_autoregressions_autocorrelation_time_is_known()
    {
        var (random, x) = (new RandomSource(1), 0.0);

        double[] draws = [.. Enumerable.Range(0, 100_000).Select(_ => x = 0.8 * x + random.Normal())];

        Near.Share((1 + 0.8) / (1 - 0.8), Posterior.AutocorrelationTime(draws), 0.1);
    }

    /// <summary>
    /// Where sigma is held at nothing, the data say nothing of phi, and the chain must give back its prior.
    /// </summary>
    [Fact]
    public void A_parameter_that_the_data_do_not_inform_keeps_its_prior()
    {
        var options = new FitOptions
        {
            Method = FitMethod.Mcmc,
            Fixed = new Dictionary<string, double> { ["sigma"] = 1e-4 },
            Priors = new Dictionary<string, Prior> { ["phi"] = Prior.Parse("beta(20, 4)") },
            Draws = 20_000,
        };

        var fit = Calibrator.Fit(
            new Simulator(SampleModels.Of("normal"), 1).Observations(30), ModelParts.Parse("normal"), options);

        Assert.Equal(2 * 20.0 / 24 - 1, fit["phi"].Value, 0.01);
        Near.Share(2 * Math.Sqrt(20.0 * 4 / (24 * 24 * 25)), fit["phi"].StandardError!.Value, 0.05);
        Assert.Equal(["mu", "phi"], fit.Posterior!.Parameters.Select(summary => summary.Name));
    }

    [Theory]
    [InlineData("cauchy(0,1)")]
    [InlineData("beta(1)")]
    [InlineData("beta(0,1)")]
    [InlineData("normal(0,x)")]
    public void A_wrong_prior_is_refused(string text) =>
        Assert.Contains(text, Assert.Throws<FormatException>(() => Prior.Parse(text)).Message);
}
