using MathNet.Numerics.Statistics;
using SvCalibrator;
using SvFilter;

namespace StreamSv.Benchmarks.Univariate;

/// <summary>The design of Jacquier, Polson and Rossi (1994), which all the papers' simulations follow.</summary>
internal static class MonteCarlo
{
    public const int Runs = 500;

    /// <summary>
    /// The nine settings, by the squared coefficient of variation of exp(h) and by phi. E[exp(h)] is 0.0009.
    /// </summary>
    public static (double Variation, Model Truth)[] Settings { get; } =
    [
        .. from variation in new[] { 10, 1, 0.1 }
           from phi in new[] { 0.9, 0.95, 0.98 }
           let spread = Math.Log(1 + variation)
           select (variation, Model.Create(
               "normal", Math.Log(0.0009) - spread / 2, phi, Math.Sqrt(spread * (1 - phi * phi)))),
    ];

    /// <summary>The same samples for every method.</summary>
    public static SimulatedBar[][] Samples(Model truth, int count) => [.. Enumerable.Range(0, Runs).Select(seed =>
    {
        var simulator = new Simulator(truth, seed);
        return Enumerable.Range(0, count).Select(_ => simulator.Next()).ToArray();
    })];

    public static Observation[] Observed(SimulatedBar[] sample) => Array.ConvertAll(sample, bar => bar.Observation);

    /// <summary>Every sample's estimates, whether the fit converged or not.</summary>
    public static Model[] Estimates(IEnumerable<Observation[]> samples, FitOptions options) =>
    [
        .. samples.AsParallel().AsOrdered().Select(sample =>
            Calibrator.Fit(sample, Settings[0].Truth.Parts, options with { StandardErrors = false }).Model),
    ];

    public static double Alpha(Model model) => model.Mu * (1 - model.Phi);

    /// <summary>A quantity's mean and, in brackets, its root mean squared error.</summary>
    public static string Cell(Model[] estimates, Model truth, Func<Model, double> quantity, int decimals = 3)
    {
        var error = estimates.Select(model => quantity(model) - quantity(truth)).RootMeanSquare();
        var format = $"F{decimals}";
        return $"{estimates.Average(quantity).ToString(format, null)} ({error.ToString(format, null)})";
    }

    /// <summary>The cells for alpha, phi and sigma.</summary>
    public static string Cells(Model[] estimates, Model truth) =>
        $"{Cell(estimates, truth, Alpha)} | {Cell(estimates, truth, model => model.Phi)} | " +
        Cell(estimates, truth, model => model.Sigma);

    /// <summary>The start of a row that names a setting.</summary>
    public static string Label(double variation, Model truth) =>
        $"| {variation}: {Alpha(truth):F3}, {truth.Phi}, {truth.Sigma:F3}";

    public static void Header(TextWriter output, string title, params string[] columns) => output.WriteLine(
        $"\n### {title}\n\n| {string.Join(" | ", columns)} |\n|{string.Concat(columns.Select(_ => " --- |"))}");
}
