using SvCalibrator;
using SvCalibrator.Baselines;
using SvFilter;
using static StreamSv.Benchmarks.Univariate.MonteCarlo;
using static SvCalibrator.Diagnostics;

namespace StreamSv.Benchmarks.Univariate;

internal sealed class KoopmanHolUspenskyStudy : IStudy
{
    private static readonly (int From, string Table2, string Table3)[] Periods =
    [
        (1975,
            "6261 | 0.045 (0.017, 0.073) | 0.074 (0.054, 0.101) | -0.023 (-0.065, 0.019) | 0.597 (0.508, 0.701) | " +
                "0.979 (0.969, 0.986) | 0.021 (0.015, 0.029) | 15005.6 | 20.06 | 18.58 | below 3.84",
            "6261 | 0.007 | 0.061 | 0.038 | 0.008 | 0.043 | 0.947 | 6.046"),
        (1988,
            "2869 | 0.074 (0.038, 0.111) | 0.024 (0.009, 0.062) | -0.046 (-0.103, 0.011) | 0.539 (0.427, 0.682) | " +
                "0.970 (0.954, 0.981) | 0.035 (0.025, 0.050) | 6610.7 | 21.79 | 9.97 | below 3.84",
            "2869 | 0.024 | 0.021 | 0.049 | 0.004 | 0.034 | 0.962 | 4.572"),
    ];

    public string Name => "papers-koopman";

    public string Summary => "Koopman and Hol Uspensky's Tables II and III for the S&P 500, beside the printed figures";

    public Task Run(TextWriter output)
    {
        if (MarketData.Find("daily/sp500-1927-2020.csv", output) is not { } path)
        {
            return Task.CompletedTask;
        }

        Observation[] Percent(int from) =>
            Array.ConvertAll(ReferenceSeries.Closes(path, from, 1998), bar => bar.Scale(100));

        Header(
            output,
            "Table II: `in-mean`, with 95% intervals",
            ["years", "n", "a", "b", "d", "exp(mu)", "phi", "sigma²", "AIC", "Q(12)", "normality", "test of d = 0"]);
        foreach (var (from, printed, _) in Periods)
        {
            output.WriteLine($"| {from}–1998 | {InMean(Percent(from))} |\n| printed | {printed} |");
        }

        Header(output, "Table III: GARCH-in-mean with t shocks", "years", "n", "a", "b", "d", "omega", "alpha", "beta",
            "nu");
        foreach (var (from, _, printed) in Periods)
        {
            var returns = Array.ConvertAll(Percent(from), bar => bar.Return);
            var garch = Garch.Fit(returns, GarchModel.StudentT | GarchModel.InMean).Parameters;
            output.WriteLine($"| {from}–1998 | {returns.Length} | {garch.A:F3} | {garch.B:F3} | {garch.D:F3} | " +
                $"{garch.Omega:F3} | {garch.Alpha:F3} | {garch.Beta:F3} | {garch.Nu:F3} |\n| printed | {printed} |");
        }

        return Task.CompletedTask;
    }

    private static string InMean(Observation[] series)
    {
        var parts = ModelParts.Parse("in-mean");
        var fit = Calibrator.Fit(series, parts);
        var restricted =
            Calibrator.Fit(series, parts, new FitOptions { Fixed = new Dictionary<string, double> { ["d"] = 0 } });
        var residuals = Residuals(fit.Model, series);

        // Their test of normality is of the errors ε, estimated here at the smoothed variances.
        double[] errors = [.. Smoother.Smooth(fit, series).Select((h, t) =>
        {
            var variance = Math.Exp(h.Mean);
            var mean = fit.Model["a"] + fit.Model["b"] * (t > 0 ? series[t - 1].Return : 0) + fit.Model["d"] * variance;
            return (series[t].Return - mean) / Math.Sqrt(variance);
        })];

        string Cell(string name, Func<double, double>? shown = null)
        {
            shown ??= value => value;
            var estimate = fit[name];
            return $"{shown(estimate.Value):F3} ({shown(estimate.Lower!.Value):F3}, {shown(estimate.Upper!.Value):F3})";
        }

        return $"{fit.Count} | {Cell("a")} | {Cell("b")} | {Cell("d")} | {Cell("mu", Math.Exp)} | {Cell("phi")} | " +
            $"{Cell("sigma", sigma => sigma * sigma)} | {fit.Aic:F1} | {LjungBox(residuals, 12).Statistic:F2} | " +
            $"{JarqueBera(errors).Statistic:F2} | {LikelihoodRatio(restricted, fit).Statistic:F2}";
    }
}
