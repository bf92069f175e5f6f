using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using SvFilter.Numerics;
using SvFilter.Parts;

namespace SvFilter.Tests.Parts;

public class DensityTests
{
    [Theory]
    [InlineData(2.5)]
    [InlineData(5)]
    [InlineData(12)]
    [InlineData(1e4)]
    public void A_censored_zero_has_the_probability_of_its_interval_to_one_percent(double nu)
    {
        var model = nu > 1e3 ? SampleModels.Of("normal") : SampleModels.Of("t").With("nu", nu);

        foreach (var half in new[] { 1e-4, 0.01, 0.5, 1, 1.5, 2, 3, 50 })
        {
            var probability = 1 - 2 * StudentT.CDF(0, Math.Sqrt(1 - 2 / nu), nu, -half);
            Near.Share(probability, 2 * half * Density(model, 0, new(0, half, 0, 0), Terms.Censoring), 0.01);
        }
    }

    [Fact]
    public void The_range_and_the_return_share_one_mixing_variable()
    {
        var (y, range, h) = (0.9, 0.7, -0.3);
        double Given(double mixing) => InverseGamma.PDF(3.5, 2.5, mixing)
            * Normal.PDF(0, Math.Sqrt(mixing * Math.Exp(h)), y) * Gamma.PDF(
                2.5, 2.5 / (0.8 * mixing * Math.Exp(h)), range);

        var expected = Integrate.GaussLegendre(x => Given(Math.Exp(x)) * Math.Exp(x), -5, 8, 128);

        Near.Share(expected, Density(SampleModels.Of("t+range"), h, new(y, 0, range, 0), Terms.Range), 1e-9);
    }

    [Fact]
    public void Volume_is_normal_around_the_flow_of_information()
    {
        var expected = Normal.PDF(0, Math.Exp(0.2), 0.9) * Normal.PDF(3 * Math.Exp(0.4), 0.6 * Math.Exp(0.2), 4);

        Near.Share(expected, Density(SampleModels.Of("volume"), 0.4, new(0.9, 0, 0, 4), Terms.Volume), 1e-12);
    }

    private static double Density(Model model, Real h, Reading<Real> reading, Terms terms) =>
        Math.Exp(model.Density.Log(h, model.Density.Standardise(h, reading.Residual), reading, terms).Value);
}
