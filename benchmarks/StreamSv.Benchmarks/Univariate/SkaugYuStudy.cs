using SvCalibrator;
using SvFilter;
using static StreamSv.Benchmarks.Univariate.MonteCarlo;

namespace StreamSv.Benchmarks.Univariate;

internal sealed class SkaugYuStudy : IStudy
{
    private static readonly FitOptions Laplace = new();
    private static readonly FitOptions Simulated = new() { Method = FitMethod.Sml, Draws = 128 };

    public string Name => "papers-skaug";

    public string Summary => "Skaug and Yu's Tables 1 to 3, beside the printed figures";

    public Task Run(TextWriter output)
    {
        var truth = Settings[3].Truth;
        Header(output, "Table 2", "returns", "method", "alpha", "phi", "sigma", "printed alpha", "phi", "sigma");
        foreach (var (count, options, printed) in new[]
        {
            (500, Laplace, "-0.984 (0.632) | 0.867 (0.085) | 0.388 (0.099)"),
            (500, Simulated, "-0.866 (0.439) | 0.880 (0.057) | 0.375 (0.081)"),
            (2000, Laplace, "-0.794 (0.195) | 0.892 (0.026) | 0.365 (0.043)"),
            (2000, Simulated, "-0.712 (0.144) | 0.903 (0.019) | 0.347 (0.038)"),
        })
        {
            var estimates = Estimates(Samples(truth, count).Select(Observed), options);
            output.WriteLine($"| {count} | {Spell(options)} | {Cells(estimates, truth)} | {printed} |");
        }

        if (MarketData.Find("papers/pound-dollar-returns.dat", output) is { } path)
        {
            PoundDollar(output, ReferenceSeries.PoundDollar(path));
        }

        return Task.CompletedTask;
    }

    private static string Spell(FitOptions options) => $"`{options.Method.ToString().ToLowerInvariant()}`";

    private static void PoundDollar(TextWriter output, Observation[] series)
    {
        Header(output, "Tables 1 and 3: pound/dollar", "model", "method", "log likelihood", "phi", "sigma", "sigma_X",
            "others");
        foreach (var (parts, options, printed) in new[]
        {
            ("normal", Laplace, "-918.79 | 0.9743 (0.0122) | 0.1697 (0.0363) | 0.6330 |"),
            ("normal", Simulated with { Draws = 64 }, "-918.67 | 0.9748 (0.0122) | 0.1687 (0.0355) | 0.6337 |"),
            ("normal", new FitOptions { Method = FitMethod.Mcmc }, "| 0.9747 (0.0134) | 0.1717 (0.0374) | 0.6526 |"),
            ("normal", Simulated, "-918.40 | 0.974 (0.014) | 0.174 (0.037) | 0.631 |"),
            ("leverage", Laplace, "-918.78 | 0.975 (0.013) | 0.168 (0.038) | 0.631 | rho -0.003 (0.026)"),
            ("leverage", Simulated, "-918.38 | 0.974 (0.014) | 0.173 (0.039) | 0.631 | rho -0.003 (0.026)"),
            ("t", Laplace, "-918.05 | 0.979 (0.011) | 0.147 (0.037) | 0.613 | nu 22.73 (18.14)"),
            ("t", Simulated, "-917.75 | 0.978 (0.015) | 0.153 (0.038) | 0.613 | nu 24.25 (20.97)"),
            ("skew-t", Laplace, "-917.43 | 0.979 (0.011) | 0.151 (0.036) | 0.640 | nu 25.14 (22.42), lambda -0.06"),
            ("skew-t", Simulated,
                "-917.11 | 0.978 (0.011) | 0.157 (0.038) | 0.639 | nu 27.07 (26.39), lambda -0.06 (0.05)"),
        })
        {
            var fit = Calibrator.Fit(series, ModelParts.Parse(parts), options);
            string Cell(string name) => $"{fit[name].Value:F4} ({fit[name].StandardError:F4})";

            var others =
                fit.Estimates.Skip(3).Select(other => $"{other.Name} {other.Value:G4} ({other.StandardError:G4})");
            var scale = fit.Posterior?.Draws("mu").Average(mu => Math.Exp(mu / 2)) ?? Math.Exp(fit.Model.Mu / 2);
            var draws = options.Draws is { } count ? $", {count} paths" : "";
            var error = fit.MonteCarloError is { } size ? $" ({size:F2})" : "";
            output.WriteLine(
                $"| `{parts}` | {Spell(options)}{draws} | {fit.LogLikelihood:F2}{error} | {Cell("phi")} | " +
                $"{Cell("sigma")} | {scale:F4} | {string.Join(", ", others)} |");
            output.WriteLine($"| | printed | {printed} |");
        }
    }
}
