using System.Diagnostics;
using System.Globalization;
using System.Runtime.Intrinsics.X86;
using SvCalibrator.Estimation;
using SvCalibrator.Laplace;
using SvFilter;

namespace SvCalibrator.Tests.Laplace;

public class JointLaplaceTests
{
    private const string ExpectedFigures = "TEST_EXPECTED_FIGURES";

    [Theory]
    [MemberData(nameof(SampleModels.Spellings), MemberType = typeof(SampleModels))]
    [InlineData("t+leverage+in-mean:1")]
    public void The_gradient_agrees_with_differences_and_the_hand_written_kernel_with_the_automatic_one(string spelling)
    {
        var model = SampleModels.Of(spelling);
        var regressors = Enumerable.Repeat<double[]>(
            [.. Enumerable.Range(0, 203).Select(t => Math.Sin(t))], model.Parts.RegressorCount);
        using var problem =
            new Problem(SampleModels.Rough(model, 203, 1), model.Parts, new() { Regressors = [.. regressors] });
        var laplace = new JointLaplace(problem) { Close = 1e-10 };
        double[] values = [.. model.Values];
        var (gradient, automatic) = (new double[values.Length], new double[values.Length]);

        var value = laplace.LogLikelihood(values, gradient);

        Near.Mixed(new JointLaplace(problem, handWritten: false) { Close = 1e-10 }.LogLikelihood(values, automatic),
            value, 1e-12);
        for (var i = 0; i < values.Length; i++)
        {
            double Moved(double step) => laplace.LogLikelihood([.. values.Select((v, j) => j == i ? v + step : v)], []);
            Near.Mixed((Moved(1e-6) - Moved(-1e-6)) / 2e-6, gradient[i], 1e-5);
            Near.Mixed(automatic[i], gradient[i], 1e-8);
        }
    }

    [Theory]
    [InlineData("t+leverage+range")]
    [InlineData("skew-t+leverage+in-mean+volume+range")]
    public void The_approximation_is_near_the_exact_likelihood(string spelling)
    {
        var model = SampleModels.Of(spelling);
        var (series, grid) = (SampleModels.Rough(model, 300, 2), VolatilityFilter.Create(model, FilterKind.Grid));

        var fit = Calibrator.Fit(series, model.Parts, new FitOptions { Fixed = model.ToDictionary() });

        Assert.Equal(series.Sum(bar => grid.LogLikelihood(bar, [])), fit.LogLikelihood, 0.3);
    }

    /// <summary>
    /// It runs itself again in a process where the runtime may not use the processor's vector instructions.
    /// </summary>
    [Fact]
    public void The_portable_path_gives_the_same_answers()
    {
        double[] figures = [.. new[] { "normal", "t+leverage+range", "in-mean" }.SelectMany(Figures)];
        if (Environment.GetEnvironmentVariable(ExpectedFigures) is { } text)
        {
            var expected = Array.ConvertAll(text.Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture));
            Assert.False(Avx.IsSupported);
            Assert.All(expected.Zip(figures), pair => Near.Mixed(pair.First, pair.Second, 1e-7));
            return;
        }

        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? Needs.Program("dotnet");
        string[] arguments = [typeof(JointLaplaceTests).Assembly.Location, "-method",
            $"*{nameof(The_portable_path_gives_the_same_answers)}"];
        using var child = Process.Start(new ProcessStartInfo(host, arguments)
        {
            RedirectStandardOutput = true,
            Environment =
            {
                ["DOTNET_EnableHWIntrinsic"] = "0",
                [ExpectedFigures] =
                    string.Join(' ', figures.Select(figure => figure.ToString(CultureInfo.InvariantCulture))),
            },
        })!;
        var report = child.StandardOutput.ReadToEnd();
        child.WaitForExit();
        Assert.True(child.ExitCode == 0 && report.Contains("Total: 1,", StringComparison.Ordinal), report);
    }

    private static double[] Figures(string spelling)
    {
        var series = SampleModels.Rough(SampleModels.Of(spelling), 301, 3);
        var fit = Calibrator.Fit(series, ModelParts.Parse(spelling));
        var filter = VolatilityFilter.Create(fit.Model);
        var score = series.Sum(bar => filter.Advance(bar));
        return [.. fit.Model.Values, fit.LogLikelihood, fit["phi"].StandardError!.Value, score,
            filter.Forecast(30).ValueAtRisk];
    }
}
