using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using MathNet.Numerics.Statistics;
using SvCalibrator;
using SvFilter;

namespace StreamSv.Benchmarks.Univariate;

/// <summary>Times fits beside fit.R, which fits the same models to the same returns in TMB.</summary>
internal sealed class FitSpeedStudy : IStudy
{
    private const int Window = 2000;
    private const int Fresh = 250;

    // How many steps a fit takes varies with the sample, so each row is the median over a few.
    private const int Samples = 3;

    private static readonly Model Normal = Model.Create("normal", -9.4, 0.98, 0.18);

    public string Name => "speed-fit";

    public string Summary => "fits of 2,000 simulated returns, beside TMB (needs Debian's r-base-dev and r-cran-tmb)";

    public async Task Run(TextWriter output)
    {
        output.WriteLine("| work | time (ms) | beside | its time (ms) | ratio | target | gap in log likelihood |");
        output.WriteLine("| --- | --- | --- | --- | --- | --- | --- |");
        void Row(string work, double own, double peer, int target, string gap = "") => output.WriteLine(
            $"| {work} | {own:F2} | TMB | {peer:F0} | {peer / own:F0} times as fast | {target} | {gap} |");

        // The runtime goes on recompiling for a while, as it has long since done in a service.
        Cold(Normal, Window);
        var normalPeer = 0.0;
        foreach (var (model, target) in new[]
        {
            (Normal, 60),
            (Model.Create("t", -9.4, 0.985, 0.16, 10), 40),
            (Model.Create("leverage", -9.3, 0.973, 0.23, -0.7), 40),
        })
        {
            var (times, gap) = (new List<double>(), 0.0);
            for (var seed = 0; seed < Samples; seed++)
            {
                var series = Series(model, seed)[Fresh..];
                var (milliseconds, logLikelihood) = await Peer(series, model.Parts);
                times.Add(milliseconds);
                gap = Math.Max(gap, Math.Abs(logLikelihood - Calibrator.Fit(series, model.Parts).LogLikelihood));
            }

            Row($"cold, with standard errors, `{model.Parts}`", Cold(model, Window), times.Median(), target,
                $"{gap:F4}");
            normalPeer = model.Equals(Normal) ? times.Median() : normalPeer;
        }

        Row("warm, after 250 new returns, `normal`", Warm(Normal), normalPeer, 150);
        var (large, small) = (Cold(Normal, 10 * Window), Cold(Normal, Window));
        output.WriteLine(
            $"| 20,000 returns | {large:F2} | 2,000 | {small:F2} | {large / small:F1} times as long | 12 | |");
        foreach (var model in new[]
        {
            Model.Create("t+leverage", -9.3, 0.975, 0.2, 8, -0.5),
            Model.Create("t+leverage+range", -9.3, 0.975, 0.2, 8, -0.5, 0.8, 2.5),
        })
        {
            output.WriteLine($"| cold, with standard errors, `{model.Parts}` | {Cold(model, Window):F2} | | | | | |");
            output.WriteLine($"| warm, `{model.Parts}` | {Warm(model):F2} | | | | | |");
        }
    }

    private static Observation[] Series(Model model, int seed, int count = Window) =>
        new Simulator(model, seed).Observations(count + Fresh);

    private static double Cold(Model model, int count) => Enumerable.Range(0, Samples).Select(seed =>
    {
        var series = Series(model, seed, count)[Fresh..];
        return Milliseconds(() => Calibrator.Fit(series, model.Parts));
    }).Median();

    private static double Warm(Model model) => Enumerable.Range(0, Samples).Select(seed =>
    {
        var series = Series(model, seed);
        var last = Calibrator.Fit(series.AsSpan(0, Window), model.Parts).Model;
        var options = new FitOptions { Start = last, StandardErrors = false };
        return Milliseconds(() => Calibrator.Fit(series.AsSpan(Fresh), model.Parts, options));
    }).Median();

    /// <summary>
    /// The median time of as many fits as take half a second, by when the runtime has optimised them.
    /// </summary>
    private static double Milliseconds(Func<Fit> fit)
    {
        var (times, clock) = (new List<double>(), Stopwatch.StartNew());
        while (times.Count < 5 || clock.ElapsedMilliseconds < 500)
        {
            var start = clock.Elapsed;
            if (fit().Reason is { } reason)
            {
                throw new InvalidOperationException($"A fit did not converge: {reason}.");
            }

            times.Add((clock.Elapsed - start).TotalMilliseconds);
        }

        return times.Median();
    }

    private static async Task<(double Milliseconds, double LogLikelihood)> Peer(Observation[] series, ModelParts parts)
    {
        var returns = Path.GetTempFileName();
        try
        {
            await File.WriteAllLinesAsync(
                returns, series.Select(bar => bar.Return.ToString(CultureInfo.InvariantCulture)));
            var script = Checkout.PathOf("benchmarks/StreamSv.Benchmarks/Univariate/fit.R");
            using var process = Process.Start(new ProcessStartInfo("Rscript", [script, returns, parts.ToString(), "5"])
            {
                RedirectStandardOutput = true,
            })!;
            using var result = JsonDocument.Parse(await process.StandardOutput.ReadToEndAsync());
            var fit = result.RootElement;
            return (1000 * fit.GetProperty("seconds").GetDouble(), fit.GetProperty("logLik").GetDouble());
        }
        catch (Exception error) when (error is Win32Exception or JsonException)
        {
            // Without R or TMB, the rows still show this side's times.
            return (double.NaN, double.NaN);
        }
        finally
        {
            File.Delete(returns);
        }
    }
}
