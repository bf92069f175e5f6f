using MathNet.Numerics.Distributions;

namespace SvFilter.Tests.Filters;

public class GaussianFilterTests
{
    public static MatrixTheoryData<string, double> Priors => new(["normal", "t"], [0.05, 0.3, 2, 5, 100]);

    [Theory]
    [MemberData(nameof(Priors))]
    public void One_update_agrees_with_brute_force_under_narrow_and_wide_priors(string spelling, double variance)
    {
        var model = SampleModels.Of(spelling);
        var points = Enumerable.Range(-2000, 4001).Select(i => i * Math.Sqrt(variance) / 150).ToArray();
        double Prior(double h) => Normal.PDF(0, Math.Sqrt(variance), h) * (points[1] - points[0]);
        double Below(double z) => spelling == "t" ? StudentT.CDF(0, Math.Sqrt(5.0 / 7), 7, z) : Normal.CDF(0, 1, z);

        foreach (var y in new[] { -0.001, -0.4, -1.5, -4, -7, -12 })
        {
            var filter = VolatilityFilter.Create(model);
            filter.Reset(new Belief(0, variance));
            var step = filter.Update(y);
            filter.Reset(new Belief(0, variance));

            var weights = Array.ConvertAll(points, h => Prior(h) * Math.Exp(model.LogDensity(y, h)));
            var mean = points.Zip(weights, (h, weight) => h * weight).Sum() / weights.Sum();
            var spread = points.Zip(weights, (h, weight) => (h - mean) * (h - mean) * weight).Sum() / weights.Sum();
            Assert.Equal(Math.Log(weights.Sum()), step.LogScore, 0.01);
            Assert.Equal(mean, step.Filtered.Mean, 0.03);
            Near.Share(spread, step.Filtered.Variance, 0.05);
            Near.Share(points.Sum(h => Prior(h) * Below(y * Math.Exp(-h / 2))), step.Pit, 0.005);
            Assert.Equal(1 - step.Pit, filter.Update(-y).Pit, 1e-15);
        }
    }

    [Theory]
    [MemberData(nameof(SampleModels.Spellings), MemberType = typeof(SampleModels))]
    public void The_corrected_filter_follows_the_grid(string spelling)
    {
        var model = SampleModels.Of(spelling);
        var (filter, grid) = (VolatilityFilter.Create(model), VolatilityFilter.Create(model, FilterKind.Grid));

        foreach (var observation in SampleModels.Rough(model, 400, 1))
        {
            var (exact, step) = (grid.Update(observation), filter.Update(observation));
            Near.Share(exact.NextVolatility, step.NextVolatility, 0.03);
            Assert.Equal(exact.Pit, step.Pit, 0.005);
            Assert.Equal(exact.LogScore, step.LogScore, 0.1);
        }
    }

    [Fact]
    public void The_Kalman_filter_uses_the_moments_of_a_log_chi_squared()
    {
        var model = SampleModels.Of("normal");
        var (mean, variance) = model.Stationary;

        var step = VolatilityFilter.Create(model, FilterKind.Kalman).Update(2);

        var gain = variance / (variance + Math.PI * Math.PI / 2);
        Assert.Equal(mean + gain * (Math.Log(4) + 1.2703628 - mean), step.Filtered.Mean, 1e-6);
        Assert.Equal(variance * (1 - gain), step.Filtered.Variance, 1e-6);
    }
}
