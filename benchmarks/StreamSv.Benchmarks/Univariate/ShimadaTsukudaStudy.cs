using MathNet.Numerics.Statistics;
using SvCalibrator;
using SvFilter;
using static StreamSv.Benchmarks.Univariate.MonteCarlo;

namespace StreamSv.Benchmarks.Univariate;

internal sealed class ShimadaTsukudaStudy : IStudy
{
    private const string Setting = "CV: alpha, phi, sigma";

    private static readonly FitOptions Published =
        new() { Method = FitMethod.Sequential, Filter = FilterKind.LaplaceMode };

    // Their rows "LA".
    private static readonly string[] Table1 =
    [
        "-0.905 (0.278) | 0.880 (0.037) | 0.727 (0.097)", "-0.510 (0.226) | 0.931 (0.031) | 0.534 (0.089)",
        "-0.259 (0.172) | 0.965 (0.023) | 0.343 (0.066)", "-0.926 (0.424) | 0.872 (0.059) | 0.422 (0.108)",
        "-0.526 (0.390) | 0.927 (0.053) | 0.303 (0.089)", "-0.278 (0.246) | 0.961 (0.034) | 0.200 (0.067)",
        "-1.227 (1.552) | 0.827 (0.217) | 0.178 (0.137)", "-0.763 (1.161) | 0.892 (0.163) | 0.133 (0.115)",
        "-0.489 (0.976) | 0.931 (0.136) | 0.099 (0.107)",
    ];

    private static readonly string[] Table2 =
    [
        "-0.819 (0.161) | 0.886 (0.022) | 0.411 (0.045)", "-0.427 (0.107) | 0.940 (0.015) | 0.293 (0.035)",
        "-0.179 (0.065) | 0.975 (0.009) | 0.183 (0.026)",
    ];

    private static readonly double[] Table3 = [18.39, 14.65, 10.95, 6.21, 5.36, 4.44, 2.65, 2.41, 2.04];

    public string Name => "papers-shimada";

    public string Summary => "Shimada and Tsukuda's Tables 1 to 3, beside the printed figures";

    public Task Run(TextWriter output)
    {
        var volatilityRows = new List<string>();
        Header(output, "Table 1: 500 returns", Setting, "method", "alpha", "phi", "sigma");
        foreach (var ((variation, truth), printed, printedError) in Settings.Zip(Table1, Table3))
        {
            var samples = Samples(truth, 500);
            var (published, joint) = Compare(output, Label(variation, truth), truth, printed, samples);
            volatilityRows.Add($"{Label(variation, truth)} | {printedError:F2} | " +
                $"{Errors(samples, published, FilterKind.LaplaceMode)} | " +
                $"{Errors(samples, joint, FilterKind.Laplace)} |");
        }

        Header(output, "Table 2: 2,000 returns", Setting, "method", "alpha", "phi", "sigma");
        foreach (var ((variation, truth), printed) in Settings[3..6].Zip(Table2))
        {
            Compare(output, Label(variation, truth), truth, printed, Samples(truth, 2000));
        }

        Header(
            output,
            "Table 3: root mean squared error of the variance, times 10,000",
            [Setting, "printed, smoothed", "as published, smoothed", "filtered", "defaults, smoothed", "filtered"]);
        volatilityRows.ForEach(output.WriteLine);
        return Task.CompletedTask;
    }

    private static (Model[] Published, Model[] Joint) Compare(
        TextWriter output, string label, Model truth, string printed, SimulatedBar[][] samples)
    {
        var published = Estimates(samples.Select(Observed), Published);
        var joint = Estimates(samples.Select(Observed), new FitOptions());
        output.WriteLine($"{label} | printed | {printed} |");
        output.WriteLine($"| | as published | {Cells(published, truth)} |");
        output.WriteLine($"| | `laplace` | {Cells(joint, truth)} |");
        return (published, joint);
    }

    /// <summary>Their equation 29, which leaves out the first and last hundred bars.</summary>
    private static string Errors(SimulatedBar[][] samples, Model[] estimates, FilterKind kind)
    {
        double Error(Func<VolatilityFilter, Observation[], Belief[]> beliefs) => 1e4 * samples.Zip(estimates)
            .SelectMany(run => beliefs(VolatilityFilter.Create(run.Second, kind), Observed(run.First))[99..400]
                .Zip(run.First[99..400], (belief, bar) => belief.ExpectedVariance - Math.Exp(bar.LogVariance)))
            .RootMeanSquare();

        var filtered = Error((filter, series) => Array.ConvertAll(series, bar => filter.Update(bar).Filtered));
        return $"{Error((filter, series) => filter.Smooth(series)):F2} | {filtered:F2}";
    }
}
