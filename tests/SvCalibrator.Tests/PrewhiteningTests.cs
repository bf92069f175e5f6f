using SvFilter;

namespace SvCalibrator.Tests;

public class PrewhiteningTests
{
    [Fact]
    public void The_regression_and_its_test_stay_honest_under_changing_variance()
    {
        var truth = SampleModels.Of("in-mean").With("d", 0);
        var results = Enumerable.Range(0, 300)
            .Select(
                seed => Prewhitening.Of([.. new Simulator(truth, seed).Observations(1000).Select(bar => bar.Return)]))
            .ToArray();
        double Share(Func<Prewhitening, bool> holds) => results.Average(result => holds(result) ? 1.0 : 0);

        Assert.InRange(Share(result => Math.Abs(result.Slope - 0.1) < 1.96 * result.SlopeError), 0.9, 0.98);
        Assert.InRange(Share(result => Math.Abs(result.Intercept - 0.05) < 1.96 * result.InterceptError), 0.9, 0.98);
        Assert.InRange(Share(result => result.LjungBox.PValue < 0.05), 0.01, 0.09);
        Assert.Equal(1000, results[0].Residuals.Count);
        Assert.Equal(0, results[0].Residuals.Skip(1).Sum(), 1e-9);
    }

    [Fact]
    public void Constant_returns_are_refused() =>
        Assert.Throws<ArgumentException>(() => Prewhitening.Of(new double[50]));
}
