using SvCalibrator;
using SvFilter;

namespace StreamSv.Benchmarks.Univariate;

internal sealed class CoverageStudy : IStudy
{
    private const int Runs = 400;

    public string Name => "papers-coverage";

    public string Summary => "how often 95% intervals cover the truth, in 400 simulations of 2,000 returns";

    public Task Run(TextWriter output)
    {
        MonteCarlo.Header(output, "Coverage", "model", "method", "converged", "true value, mean estimate and coverage");
        string[] models =
            ["normal", "t", "skew-t", "leverage", "in-mean", "volume", "range", "t+leverage", "t+leverage+range"];
        FitMethod[] others = [FitMethod.Sequential, FitMethod.Qml, FitMethod.Qml1, FitMethod.Qml2];
        foreach (var (parts, method) in models.Select(parts => (parts, FitMethod.Laplace))
            .Concat(others.Select(method => ("normal", method))))
        {
            var truth = SampleModels.Of(parts);
            var fits = ParallelEnumerable.Range(0, Runs).AsOrdered()
                .Select(seed => Calibrator.Fit(
                    new Simulator(truth, seed).Observations(2000), truth.Parts, new() { Method = method }))
                .ToArray();

            // A run without an interval counts as a miss.
            double Coverage(string name, double value) =>
                100.0 * fits.Count(fit => fit[name].Lower < value && value < fit[name].Upper) / Runs;

            var cells = truth.ToDictionary().Select(pair =>
                $"{pair.Key} {pair.Value}, {fits.Average(fit => fit.Model[pair.Key]):G3}, " +
                $"{Coverage(pair.Key, pair.Value):F1}%");
            output.WriteLine(
                $"| `{parts}` | `{method.ToString().ToLowerInvariant()}` | {fits.Count(fit => fit.Converged)} | " +
                $"{string.Join("; ", cells)} |");
        }

        return Task.CompletedTask;
    }
}
