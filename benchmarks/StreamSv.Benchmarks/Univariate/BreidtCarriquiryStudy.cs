using SvCalibrator;
using SvFilter;
using SvFilter.Numerics;
using static StreamSv.Benchmarks.Univariate.MonteCarlo;

namespace StreamSv.Benchmarks.Univariate;

internal sealed class BreidtCarriquiryStudy : IStudy
{
    private const string Setting = "CV: alpha, phi, sigma";

    private static readonly (string Name, FitOptions Options)[] Methods =
    [
        ("QML0", new() { Method = FitMethod.Qml, FreeNoise = true }),
        ("`qml1`", new() { Method = FitMethod.Qml1 }),
        ("`qml2`", new() { Method = FitMethod.Qml2 }),
        ("`qml`", new() { Method = FitMethod.Qml }),
    ];

    // For each setting, their QML0, QML1 and QML2.
    private static readonly string[] Tables2And3 =
    [
        "-0.924 (0.434) | 0.887 (0.052) | 0.646 (0.237) | 0.0179 (0.0052)",
        "-0.941 (0.368) | 0.886 (0.044) | 0.617 (0.130) | 0.0176 (0.0049)",
        "-0.944 (0.373) | 0.886 (0.044) | 0.672 (0.129) | 0.0161 (0.0029)",
        "-0.480 (0.297) | 0.941 (0.035) | 0.402 (0.244) | 0.0197 (0.0079)",
        "-0.515 (0.255) | 0.937 (0.030) | 0.445 (0.093) | 0.0168 (0.0037)",
        "-0.515 (0.254) | 0.938 (0.030) | 0.483 (0.091) | 0.0165 (0.0036)",
        "-0.291 (0.227) | 0.965 (0.027) | 0.334 (0.083) | 0.0173 (0.0058)",
        "-0.284 (0.211) | 0.966 (0.025) | 0.303 (0.067) | 0.0172 (0.0058)",
        "-0.283 (0.213) | 0.966 (0.025) | 0.325 (0.073) | 0.0169 (0.0056)",
        "-1.051 (0.892) | 0.858 (0.117) | 0.398 (0.220) | 0.0256 (0.0029)",
        "-0.986 (0.762) | 0.867 (0.099) | 0.341 (0.173) | 0.0253 (0.0028)",
        "-0.984 (0.749) | 0.868 (0.098) | 0.375 (0.189) | 0.0251 (0.0029)",
        "-0.610 (0.652) | 0.918 (0.087) | 0.279 (0.174) | 0.0257 (0.0037)",
        "-0.534 (0.430) | 0.928 (0.057) | 0.229 (0.135) | 0.0257 (0.0037)",
        "-0.540 (0.458) | 0.927 (0.061) | 0.252 (0.153) | 0.0256 (0.0038)",
        "-0.356 (0.580) | 0.952 (0.074) | 0.208 (0.154) | 0.0260 (0.0047)",
        "-0.336 (0.540) | 0.955 (0.068) | 0.191 (0.125) | 0.0259 (0.0046)",
        "-0.323 (0.444) | 0.956 (0.059) | 0.195 (0.103) | 0.0257 (0.0045)",
        "-2.478 (3.100) | 0.658 (0.424) | 0.341 (0.414) | 0.0283 (0.0026)",
        "-2.257 (2.831) | 0.688 (0.387) | 0.267 (0.308) | 0.0284 (0.0024)",
        "-2.229 (2.805) | 0.692 (0.384) | 0.281 (0.334) | 0.0283 (0.0025)",
        "-2.119 (2.950) | 0.708 (0.403) | 0.315 (0.401) | 0.0283 (0.0027)",
        "-1.822 (2.634) | 0.749 (0.359) | 0.244 (0.304) | 0.0284 (0.0026)",
        "-1.747 (2.535) | 0.758 (0.348) | 0.245 (0.301) | 0.0284 (0.0024)",
        "-1.199 (2.001) | 0.836 (0.266) | 0.229 (0.405) | 0.0286 (0.0030)",
        "-1.058 (1.784) | 0.854 (0.240) | 0.182 (0.301) | 0.0288 (0.0027)",
        "-1.002 (1.726) | 0.862 (0.231) | 0.181 (0.301) | 0.0287 (0.0028)",
    ];

    private static readonly string[] Table4 =
    [
        "0.0242 (0.0034) | 0.84 (0.141) | 0.470 (0.317)",
        "0.0242 (0.0033) | 0.85 (0.127) | 0.392 (0.225)",
        "0.0234 (0.0037) | 0.85 (0.155) | 0.431 (0.315)",
        "0.0247 (0.0035) | 0.91 (0.099) | 0.331 (0.198)",
        "0.0246 (0.0036) | 0.91 (0.094) | 0.286 (0.182)",
        "0.0240 (0.0036) | 0.92 (0.086) | 0.315 (0.173)",
    ];

    public string Name => "papers-breidt";

    public string Summary => "Breidt and Carriquiry's Tables 2 to 4, beside the printed figures";

    public Task Run(TextWriter output)
    {
        Header(
            output,
            "Tables 2 and 3: normal shocks",
            [Setting, "method", "alpha", "phi", "sigma", "zeta", "printed alpha", "phi", "sigma", "zeta"]);
        foreach (var ((variation, truth), printed) in Settings.Zip(Tables2And3.Chunk(3)))
        {
            Rows(Label(variation, truth), [.. Samples(truth, 500).Select(Observed)], printed, "| | |", estimates =>
                $"{Cells(estimates, truth)} | {Cell(estimates, truth, Zeta, 4)}");
        }

        Header(
            output,
            "Table 4: contaminated normal shocks",
            [Setting, "method", "zeta", "phi", "sigma", "printed zeta", "phi", "sigma"]);
        foreach (var ((variation, truth), printed) in Settings[3..5].Zip(Table4.Chunk(3)))
        {
            Rows(Label(variation, truth), [.. Samples(truth, 500).Select(Contaminate)], printed, "| |", estimates =>
                $"{Cell(estimates, truth, Zeta, 4)} | {Cell(estimates, truth, model => model.Phi)} | " +
                Cell(estimates, truth, model => model.Sigma));
        }

        return Task.CompletedTask;

        void Rows(string label, Observation[][] samples, string[] printed, string blank, Func<Model[], string> cells)
        {
            foreach (var (i, (name, options)) in Methods.Index())
            {
                var paper = printed.ElementAtOrDefault(i) ?? blank;
                output.WriteLine(
                    $"{(i == 0 ? label : "|")} | {name} | {cells(Estimates(samples, options))} | {paper} |");
            }
        }
    }

    private static double Zeta(Model model) => Math.Exp(model.Mu / 2);

    /// <summary>Makes the shocks N(0, 0.09) with probability 0.6, and N(0, 2.365) otherwise.</summary>
    private static Observation[] Contaminate(SimulatedBar[] sample, int run)
    {
        var random = new RandomSource(Runs + run);
        return Array.ConvertAll(sample, bar => bar.Observation.Scale(Math.Sqrt(random.Uniform() < 0.6 ? 0.09 : 2.365)));
    }
}
