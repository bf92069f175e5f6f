using SvFilter;

namespace SvCalibrator.Tests;

public class DiagnosticsTests
{
    [Fact]
    public void Ljung_Box_agrees_with_R_and_Jarque_Bera_with_SciPy()
    {
        double[] values = [.. Enumerable.Range(1, 60).Select(t => Math.Exp(Math.Sin(t * t)))];

        var (serial, shape) = (Diagnostics.LjungBox(values, 5), Diagnostics.JarqueBera(values));

        Assert.Equal(9.0451697, serial.Statistic, 1e-6);
        Assert.Equal(0.1072760, serial.PValue, 1e-6);
        Assert.Equal(7.0933270, shape.Statistic, 1e-6);
        Assert.Equal(0.0288206, shape.PValue, 1e-6);
    }

    [Fact]
    public void Residuals_pass_under_the_true_model_and_fail_under_a_wrong_one()
    {
        var truth = SampleModels.Of("skew-t+in-mean");
        var series = new Simulator(truth, 1).Observations(5000);

        var (right, wrong) =
            (Diagnostics.Residuals(truth, series), Diagnostics.Residuals(SampleModels.Of("normal"), series));

        Assert.True(Diagnostics.JarqueBera(right).PValue > 0.01 && Diagnostics.LjungBox(right, 12).PValue > 0.01);
        Assert.True(Diagnostics.JarqueBera(wrong).PValue < 1e-4 && Diagnostics.LjungBox(wrong, 12).PValue < 1e-4);
    }

    [Fact]
    public void The_test_of_normality_has_about_its_nominal_size()
    {
        var truth = SampleModels.Of("t+leverage");

        var rejected = Enumerable.Range(0, 200).Count(seed =>
            Diagnostics.JarqueBera(Diagnostics.Residuals(truth, new Simulator(truth, seed).Observations(1000)))
                .PValue < 0.1);

        Assert.InRange(rejected, 10, 32);
    }

    [Fact]
    public void A_likelihood_ratio_test_has_about_its_nominal_size()
    {
        var rejected = Enumerable.Range(0, 200).Count(seed =>
        {
            var series = new Simulator(SampleModels.Of("normal"), seed).Observations(1000);
            return Diagnostics.LikelihoodRatio(Fit(series, "normal"), Fit(series, "leverage")).PValue < 0.1;
        });

        Assert.InRange(rejected, 10, 32);
    }

    [Fact]
    public void Only_a_special_case_of_the_same_data_is_nested()
    {
        var series = new Simulator(SampleModels.Of("t+range"), 2).Observations(500);
        var (normal, t, held) = (Fit(series, "normal"), Fit(series, "t"), Fit(series, "t", ("nu", 5)));

        Assert.True(Diagnostics.Nests(normal, t) && Diagnostics.Nests(held, t));
        Assert.False(Diagnostics.Nests(t, normal) || Diagnostics.Nests(t, t) || Diagnostics.Nests(normal, held));
        Assert.False(Diagnostics.Nests(Fit(series, "leverage"), t) || Diagnostics.Nests(t, Fit(series, "t+range")));
        Assert.Throws<ArgumentException>(() => Diagnostics.LikelihoodRatio(t, normal));
        var edge = Diagnostics.LikelihoodRatio(normal, t);
        Assert.Equal(TestResult.ChiSquared(edge.Statistic, 1).PValue / 2, edge.PValue);
    }

    private static Fit Fit(Observation[] series, string parts, params (string, double)[] held) =>
        Calibrator.Fit(series, ModelParts.Parse(parts), new() { Fixed = held.ToDictionary(), StandardErrors = false });
}
