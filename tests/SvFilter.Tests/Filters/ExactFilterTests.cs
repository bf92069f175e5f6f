using System.Diagnostics;
using System.Globalization;
using MathNet.Numerics.Statistics;

namespace SvFilter.Tests.Filters;

/// <summary>Against exact_filter.py, a brute-force filter that shares no code with the library.</summary>
public class ExactFilterTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("normal", -9.39999, 0.98411, 0.17878)]
    [InlineData("t", -9.36684, 0.98775, 0.15556, 14.18)]
    [InlineData("leverage", -9.31174, 0.97288, 0.22904, -0.7835)]
    public void On_the_SP500_the_default_filter_is_unbiased_and_the_published_one_is_not(
        string parts, params double[] values)
    {
        var model = Model.Create(parts, values);
        var series = ReferenceSeries.Closes(Needs.MarketData("daily/sp500-1999-2018.csv"));
        var exact = Exact(model, series);

        double[] Errors(FilterKind kind)
        {
            var filter = VolatilityFilter.Create(model, kind);
            double[] errors = [.. series.Select((bar, t) => filter.Update(bar).NextVolatility / exact[t][3] - 1)];
            output.WriteLine($"{parts} {kind}: mean {errors.Mean():P3}, RMS {errors.RootMeanSquare():P3}");
            return errors;
        }

        var corrected = Errors(FilterKind.Laplace);
        Assert.InRange(corrected.Mean(), -0.005, 0.005);
        Assert.InRange(corrected.RootMeanSquare(), 0, 0.015);
        Assert.InRange(Errors(FilterKind.LaplaceMode).Mean(), -0.06, -0.01);
        Assert.InRange(Errors(FilterKind.Kalman).RootMeanSquare(), 0.02, 0.3);
        Assert.InRange(Errors(FilterKind.Grid).RootMeanSquare(), 0, 1e-5);
    }

    [Fact]
    public void The_grid_filter_agrees_in_every_figure_for_the_fullest_model()
    {
        var model = SampleModels.Of("skew-t+leverage+in-mean");
        var (series, filter) =
            (new Simulator(model, 1).Observations(200), VolatilityFilter.Create(model, FilterKind.Grid));

        foreach (var (observation, exact) in series.Zip(Exact(model, series)))
        {
            var step = filter.Update(observation);
            double[] row = [step.Filtered.Mean, Math.Sqrt(step.Filtered.Variance), step.Volatility, step.NextVolatility,
                step.LogScore];
            Assert.Equal(exact, row, (expected, actual) => Math.Abs(expected - actual) < 2e-5);
        }
    }

    private static double[][] Exact(Model model, Observation[] series)
    {
        // Debian's numpy belongs to Debian's Python, which need not be the first on the PATH.
        var python = File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : Needs.Program("python3");
        var returns = Path.GetTempFileName();
        try
        {
            File.WriteAllLines(returns, series.Select(bar => bar.Return.ToString(CultureInfo.InvariantCulture)));
            var values = model.ToDictionary().Select(pair => FormattableString.Invariant($"{pair.Key}={pair.Value}"));
            var script = Checkout.PathOf("tests/SvFilter.Tests/Filters/exact_filter.py");
            using var process = Process.Start(new ProcessStartInfo(python, [script, returns, .. values])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,

                // One thread, and no system call for each of numpy's temporary arrays.
                Environment = { ["OPENBLAS_NUM_THREADS"] = "1", ["MALLOC_TOP_PAD_"] = "67108864" },
            })!;
            var (table, errors) = (process.StandardOutput.ReadToEnd(), process.StandardError.ReadToEnd());
            if (errors.Contains("No module named", StringComparison.Ordinal))
            {
                Needs.Lacks("Python has no numpy.");
            }

            Assert.True(table.Length > 0, errors);
            return [.. table.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1)
                .Select(line =>
                    Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))];
        }
        finally
        {
            File.Delete(returns);
        }
    }
}
