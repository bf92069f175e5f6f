using MathNet.Numerics.Distributions;
using SvCalibrator.Backtesting;

namespace SvCalibrator.Tests.Backtesting;

public sealed class ForecastTestsTests
{
    private static readonly bool[] Hits = [.. Enumerable.Range(0, 1000).Select(t => t % 67 == 0 || t % 201 == 1)];

    // The expected values are from SciPy: binom.logpmf, the G-test of chi2_contingency, and chi2.sf.
    [Fact]
    public void Kupiec_agrees_with_SciPy() => Assert.Equal(0.0051464649825, ForecastTests.Kupiec(Hits, 0.01), 1e-12);

    [Fact]
    public void Christoffersen_agrees_with_SciPy() =>
        Assert.Equal(1.507554000e-6, ForecastTests.Christoffersen(Hits, 0.01), 1e-14);

    // The expected value is from NumPy, with the variance as a quadratic form in the matrix of Bartlett weights.
    [Fact]
    public void Diebold_Mariano_agrees_with_NumPy()
    {
        var differences = Enumerable.Range(0, 1000).Select(t => 0.1 + Math.Sin(t / 7.0) + Math.Cos(t * t)).ToArray();

        Assert.Equal(0.0845607813, ForecastTests.DieboldMariano(differences), 1e-9);
    }

    [Fact]
    public void Diebold_Mariano_keeps_its_size_when_the_losses_are_correlated()
    {
        var random = new Random(1);
        var rejected = Enumerable.Range(0, 1000).Count(_ =>
        {
            var last = 0.0;
            var differences = Enumerable.Range(0, 1000).Select(_ => last = 0.4 * last + Normal.Sample(random, 0, 1));
            return ForecastTests.DieboldMariano([.. differences]) < 0.05;
        });

        // A plain variance would reject 200 times.
        Assert.InRange(rejected, 35, 85);
    }

    [Fact]
    public void No_hit_at_all_is_still_tested() =>
        Assert.Equal(Math.Pow(0.99, 500), ForecastTests.Christoffersen(new bool[500], 0.01), 1e-12);

    [Fact]
    public void Nothing_to_test_gives_NaN()
    {
        Assert.Equal(double.NaN, ForecastTests.Kupiec([], 0.01));
        Assert.Equal(double.NaN, ForecastTests.Christoffersen([true], 0.01));
        Assert.Equal(double.NaN, ForecastTests.DieboldMariano([]));
        Assert.Equal(double.NaN, ForecastTests.DieboldMariano([0, 0, 0]));
    }

    [Fact]
    public void Qlike_is_least_at_the_mean_square()
    {
        double[] returns = [0, 1, -3, 2];

        Assert.Equal(
            3.5, new[] { 3.4, 3.5, 3.6 }.MinBy(variance => returns.Sum(y => ForecastTests.Qlike(y, variance))));
    }
}
