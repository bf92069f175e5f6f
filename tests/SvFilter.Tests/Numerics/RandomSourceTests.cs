using MathNet.Numerics.Distributions;
using SvFilter.Numerics;

namespace SvFilter.Tests.Numerics;

public class RandomSourceTests
{
    [Fact]
    public void Seed_zero_gives_the_published_generators_sequence()
    {
        var random = new RandomSource(0);

        Assert.Equal([0x99EC5F36CB75F2B4, 0xBF6E1F784956452A, 0x1A5F849D4933E6E0],
            new[] { random.Bits(), random.Bits(), random.Bits() });
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(4)]
    public void Gamma_draws_have_the_gamma_law(double shape)
    {
        var random = new RandomSource(1);
        var draws = Enumerable.Range(0, 100_000).Select(_ => random.Gamma(shape)).Order().ToArray();

        foreach (var share in new[] { 0.01, 0.3, 0.7, 0.99 })
        {
            Assert.Equal(share, Gamma.CDF(shape, 1, draws[(int)(share * draws.Length)]), 0.005);
        }
    }
}
