using SvFilter;

namespace SvCalibrator.Tests;

public class SmootherTests
{
    [Fact]
    public void The_bands_cover_the_true_path_and_are_wider_for_estimated_parameters()
    {
        var truth = SampleModels.Of("t+leverage").Scale(0.01);
        var covered = 0;
        for (var seed = 0; seed < 30; seed++)
        {
            var simulator = new Simulator(truth, seed);
            var bars = Enumerable.Range(0, 1000).Select(_ => simulator.Next()).ToArray();
            var series = Array.ConvertAll(bars, bar => bar.Observation);
            var fit = Calibrator.Fit(series, truth.Parts, new FitOptions { StandardErrors = false });
            var known = Calibrator.Fit(series, truth.Parts, new FitOptions { Fixed = fit.Model.ToDictionary() });

            var path = Smoother.Smooth(fit, series);

            covered += path.Zip(bars).Count(
                pair => Math.Abs(pair.First.Mean - pair.Second.LogVariance) < 1.645 * Math.Sqrt(pair.First.Variance));
            Assert.All(path.Zip(Smoother.Smooth(known, series)), pair =>
                Assert.True(pair.First.Variance > pair.Second.Variance));
        }

        Assert.InRange(covered / 30_000.0, 0.87, 0.93);
    }
}
