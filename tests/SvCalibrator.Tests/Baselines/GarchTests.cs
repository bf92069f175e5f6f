using System.Globalization;
using MathNet.Numerics.Distributions;
using SvCalibrator.Baselines;

namespace SvCalibrator.Tests.Baselines;

public sealed class GarchTests
{
    private const GarchModel Everything = GarchModel.StudentT | GarchModel.Gjr | GarchModel.InMean;

    private static readonly GarchParameters Truth =
        new(0.04, 0.03, 0.88) { Gamma = 0.1, Nu = 6, A = 0.05, B = 0.1, D = -0.08 };

    // The expected values are from R's fGarch.
    [Theory]
    [InlineData(GarchModel.Normal, -6952.31, 0.01718, 0.09824, 0.88909, double.PositiveInfinity)]
    [InlineData(GarchModel.StudentT, -6853.62, 0.00855, 0.09528, 0.90354, 6.80)]
    public void The_fit_of_the_SP_500_agrees_with_fGarch(
        GarchModel model, double logLikelihood, double omega, double alpha, double beta, double nu)
    {
        var fit = Garch.Fit(PercentReturns("daily/sp500-1999-2018.csv", 1999, 2018), model);

        Assert.Equal(logLikelihood, fit.LogLikelihood, 0.02);
        Assert.Equal(omega, fit.Parameters.Omega, 5e-5);
        Assert.Equal(alpha, fit.Parameters.Alpha, 1e-4);
        Assert.Equal(beta, fit.Parameters.Beta, 1e-4);
        Assert.Equal(1 / nu, 1 / fit.Parameters.Nu, 2e-4);
    }

    // Koopman and Hol Uspensky (2002), Table III. They use excess returns and keep holidays.
    [Fact]
    public void The_in_mean_fit_lies_within_the_published_intervals()
    {
        var returns = PercentReturns("daily/sp500-1927-2020.csv", 1975, 1998);

        var fit = Garch.Fit(returns, GarchModel.InMean | GarchModel.StudentT).Parameters;

        Assert.InRange(fit.A, -0.026, 0.041);
        Assert.InRange(fit.B, 0.037, 0.086);
        Assert.InRange(fit.D, -0.010, 0.086);
        Assert.InRange(fit.Omega, 0.005, 0.011);
        Assert.InRange(fit.Alpha, 0.034, 0.052);
        Assert.InRange(fit.Beta, 0.936, 0.958);
        Assert.InRange(fit.Nu, 5.360, 6.933);
    }

    [Fact]
    public void The_truth_of_a_simulation_is_recovered()
    {
        var fit = Garch.Fit(Simulate(Truth, 50_000, seed: 1), Everything).Parameters;

        Assert.Equal(Truth.Omega, fit.Omega, 0.008);
        Assert.Equal(Truth.Alpha, fit.Alpha, 0.01);
        Assert.Equal(Truth.Beta, fit.Beta, 0.015);
        Assert.Equal(Truth.Gamma, fit.Gamma, 0.015);
        Assert.Equal(Truth.Nu, fit.Nu, 0.5);
        Assert.Equal(Truth.A, fit.A, 0.025);
        Assert.Equal(Truth.B, fit.B, 0.015);
        Assert.Equal(Truth.D, fit.D, 0.025);
    }

    [Theory]
    [InlineData(GarchModel.Normal)]
    [InlineData(GarchModel.Integrated)]
    [InlineData(Everything)]
    public void The_gradient_agrees_with_finite_differences(GarchModel model)
    {
        var likelihood = new GarchLikelihood(Simulate(Truth, 300, seed: 3));
        var coordinates = new GarchCoordinates(model);
        var point = coordinates.Encode(Truth);
        var slopes = new double[GarchCoordinates.Count];
        var gradient = new double[point.Length];

        likelihood.Evaluate(coordinates.Decode(point), slopes);
        coordinates.PullBack(point, slopes, gradient);

        Assert.All(gradient, (slope, i) => Assert.Equal((Moved(i, 1e-6) - Moved(i, -1e-6)) / 2e-6, slope, 1e-4));

        double Moved(int index, double step) =>
            likelihood.Evaluate(coordinates.Decode([.. point.Select((x, i) => i == index ? x + step : x)]), slopes);
    }

    [Fact]
    public void The_likelihood_is_the_sum_of_the_filters_densities_in_any_unit()
    {
        var returns = Simulate(Truth, 1000, seed: 4).Select(value => value * 1e-4).ToArray();
        var fit = Garch.Fit(returns, Everything);
        var filter = new GarchFilter(fit.Parameters, returns.Average(value => value * value));

        var sum = returns.Sum(value =>
        {
            var density = filter.LogDensity(value);
            filter.Update(value);
            return density;
        });

        Assert.Equal(fit.LogLikelihood, sum, 1e-6);
    }

    [Fact]
    public void A_warm_start_on_a_bound_does_not_hold_the_fit_there()
    {
        var returns = Simulate(Truth, 2000, seed: 5);

        var warm = Garch.Fit(returns, Everything, new GarchParameters(1, 0, 0));

        Assert.Equal(Garch.Fit(returns, Everything).LogLikelihood, warm.LogLikelihood, 1e-3);
    }

    [Fact]
    public void The_law_of_the_next_return_agrees_with_SciPy()
    {
        var student = new GarchFilter(new(0.1, 0.05, 0.8) { Gamma = 0.1, Nu = 5, A = 0.1, B = 0.2, D = 0.3 }, 1.5);
        var normal = new GarchFilter(GarchParameters.RiskMetrics, 2);

        student.Update(-2);

        Assert.Equal(-4.077491995952, student.LogDensity(-3), 1e-10);
        Assert.Equal(0.016993850087, student.Cdf(-3), 1e-10);
        Assert.Equal(-3.515512123485, normal.LogDensity(-3), 1e-10);
        Assert.Equal(0.016947426762, normal.Cdf(-3), 1e-10);
    }

    [Theory]
    [InlineData(new double[0])]
    [InlineData(new[] { 0.0, 0.0 })]
    [InlineData(new[] { 1.0, double.NaN })]
    public void Returns_that_cannot_be_fitted_are_refused(double[] returns) =>
        Assert.Throws<ArgumentException>(() => Garch.Fit(returns, GarchModel.Normal));

    internal static double[] Simulate(GarchParameters truth, int count, int seed)
    {
        var shocks = new StudentT(0, Math.Sqrt(1 - 2 / truth.Nu), truth.Nu, new Random(seed));
        var returns = new double[count];
        var variance = 1.0;
        for (var t = 0; t < count; t++)
        {
            var shock = Math.Sqrt(variance) * shocks.Sample();
            returns[t] = truth.A + (t > 0 ? truth.B * returns[t - 1] : 0) + truth.D * variance + shock;
            variance =
                truth.Omega + (truth.Alpha + (shock < 0 ? truth.Gamma : 0)) * shock * shock + truth.Beta * variance;
        }

        return returns;
    }

    private static double[] PercentReturns(string file, int firstYear, int lastYear)
    {
        var rows = File.ReadLines(Needs.MarketData(file)).Skip(1).Select(line => line.Split(','))
            .Select(row => (
                DateTime.Parse(row[0], CultureInfo.InvariantCulture).Year,
                Close: double.Parse(row[4], CultureInfo.InvariantCulture)))
            .ToList();
        return [.. rows.Zip(rows.Skip(1))
            .Where(pair => pair.Second.Year >= firstYear && pair.Second.Year <= lastYear)
            .Select(pair => 100 * Math.Log(pair.Second.Close / pair.First.Close))];
    }
}
