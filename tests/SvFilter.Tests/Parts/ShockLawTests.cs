using MathNet.Numerics.Distributions;
using SvFilter.Numerics;

namespace SvFilter.Tests.Parts;

public class ShockLawTests
{
    [Theory]
    [InlineData(2.5)]
    [InlineData(7)]
    [InlineData(200)]
    public void Tails_are_Students_to_four_digits_however_far_out(double nu)
    {
        var law = SampleModels.Of("t").With("nu", nu).ShockLaw;

        foreach (var z in new[] { 1e-4, 0.3, 1, 2.6, 5, 7, nu < 100 ? 5000 : 8 })
        {
            Near.Share(StudentT.CDF(0, Math.Sqrt(1 - 2 / nu), nu, -z), Math.Exp(law.LogBeyond(-z, -1)), 2e-4);
        }
    }

    [Fact]
    public void Quantiles_invert_the_normal_law()
    {
        foreach (var probability in new[] { 1e-9, 0.01, 0.4999, 0.8 })
        {
            Assert.Equal(
                Normal.InvCDF(0, 1, probability), SampleModels.Of("normal").ShockLaw.Quantile(probability), 1e-4);
        }
    }

    [Theory]
    [InlineData("normal")]
    [InlineData("t")]
    [InlineData("skew-t")]
    public void A_shock_has_mean_zero_and_variance_one_and_is_drawn_from_its_density(string spelling)
    {
        var (model, random) = (SampleModels.Of(spelling), new RandomSource(1));
        var draws =
            Enumerable.Range(0, 100_000).Select(_ => model.Parts.Shock.Draw(random, model.Density.ShockConstants));
        var (sorted, nodes) = (draws.Order().ToArray(), model.ShockLaw.Nodes(from: -10));

        Assert.Equal(1, Math.Exp(model.ShockLaw.LogBeyond(0, -1)) + Math.Exp(model.ShockLaw.LogBeyond(0, 1)), 1e-6);
        Assert.Equal(0, nodes.Sum(node => node.Weight * node.Z), 1e-4);
        Assert.Equal(1, nodes.Sum(node => node.Weight * node.Z * node.Z), 1e-4);
        foreach (var share in new[] { 0.01, 0.3, 0.5, 0.9 })
        {
            Assert.Equal(share, Math.Exp(model.ShockLaw.LogBeyond(sorted[(int)(share * sorted.Length)], -1)), 0.005);
        }
    }
}
