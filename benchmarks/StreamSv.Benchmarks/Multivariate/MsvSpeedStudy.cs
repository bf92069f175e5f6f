using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using SvCalibrator.Multivariate;
using SvFilter.Multivariate;

namespace StreamSv.Benchmarks.Multivariate;

internal sealed class MsvSpeedStudy : IStudy
{
    private const string Currencies = "papers/four-currencies-1981-1985.csv";

    public string Name => "speed-msv";

    public string Summary => "a cold msv-cc fit of three currencies with standard errors, beside the same model in TMB";

    public async Task Run(TextWriter output)
    {
        var path = Path.Combine(Environment.GetEnvironmentVariable("TEST_MARKET_DATA") ?? "", Currencies);
        var returns = File.Exists(path) ? Read(path) : Simulate();
        output.WriteLine(File.Exists(path)
            ? $"Data: {Currencies}.\n"
            : $"Data: simulated, as TEST_MARKET_DATA has no {Currencies}.\n");

        // The first fits are not timed, so that the compiler has finished, as TMB's has.
        var fits = Enumerable.Range(0, 81).Select(_ => Time(returns)).ToList()[40..];
        var (fit, seconds) = fits.OrderBy(each => each.Seconds).ElementAt(fits.Count / 2);
        output.WriteLine("| fit by | logLik | standard error of the first mu | ms |\n| --- | --- | --- | --- |");
        output.WriteLine(
            $"| SvCalibrator | {fit.LogLikelihood:F3} | {fit.StandardErrors!.Mu[0]:F4} | {1000 * seconds:F1} |");
        if (await Peer(returns) is not { } peer)
        {
            output.WriteLine("\nTMB did not run. It needs Rscript, and Debian's r-base-dev and r-cran-tmb.");
            return;
        }

        double Figure(string name) => peer.GetProperty(name).GetDouble();
        output.WriteLine($"| TMB | {Figure("logLik"):F3} | {Figure("muError"):F4} | {1000 * Figure("seconds"):F1} |");
        output.WriteLine($"\n{Figure("seconds") / seconds:F1} times as fast as TMB; the target is 10.");
    }

    private static (MsvFit Fit, double Seconds) Time(double[][] returns)
    {
        var start = Stopwatch.GetTimestamp();
        var fit = new MsvCalibrator().Fit(MsvKind.ConstantCorrelation, returns);
        return (fit, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    /// <summary>The first three columns, as log returns in percent less their means.</summary>
    private static double[][] Read(string path)
    {
        var logs = File.ReadLines(path).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(',')[..3], cell =>
                Math.Log(double.Parse(cell, CultureInfo.InvariantCulture))))
            .ToList();
        double[] drift = [.. logs[^1].Zip(logs[0], (last, first) => (last - first) / (logs.Count - 1))];
        return [.. logs.Skip(1).Select((row, t) => row.Select((x, i) => 100 * (x - logs[t][i] - drift[i])).ToArray())];
    }

    private static double[][] Simulate()
    {
        var parameters = new MsvParameters([-0.9, -0.9, -1.3], [0.95, 0.94, 0.94], [0.23, 0.2, 0.27])
        {
            Correlation = [[1, -0.8, -0.7], [-0.8, 1, 0.8], [-0.7, 0.8, 1]],
        };
        return [.. new MsvModel(MsvKind.ConstantCorrelation, parameters).Simulate(1).Take(945)
            .Select(bar => bar.Returns)];
    }

    private static async Task<JsonElement?> Peer(double[][] returns)
    {
        var file = Path.GetTempFileName();
        try
        {
            await File.WriteAllLinesAsync(file, returns.Select(y => string.Join(',', y)));
            var script = Checkout.PathOf("benchmarks/StreamSv.Benchmarks/Multivariate/msv.R");
            using var peer =
                Process.Start(new ProcessStartInfo("Rscript", [script, file, "5"]) { RedirectStandardOutput = true })!;
            var text = await peer.StandardOutput.ReadToEndAsync();
            await peer.WaitForExitAsync();
            return peer.ExitCode == 0 ? JsonElement.Parse(text) : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
        finally
        {
            File.Delete(file);
        }
    }
}
