using System.Text.RegularExpressions;
using SvFilter;
using SvFilter.Numerics;
using SvFilter.Parts;

namespace SvCalibrator.Tests;

/// <summary>The examples of the libraries' manual and READMEs, word for word.</summary>
public partial class ExampleTests
{
    /// <summary>Takes the place of the real console in the examples.</summary>
    private StringWriter Console { get; } = new();

    [Theory]
    [InlineData("README.md")]
    [InlineData("src/SvFilter/README.md")]
    [InlineData("src/SvCalibrator/README.md")]
    [InlineData("docs/libraries.md")]
    public void Every_example_of_a_page_is_in_this_file(string page)
    {
        static string Flat(string code) => string.Join('\n', code.Trim().Split('\n', StringSplitOptions.TrimEntries));

        var source = Flat(File.ReadAllText(Checkout.PathOf("tests/SvCalibrator.Tests/ExampleTests.cs")));
        var examples = Example().Matches(File.ReadAllText(Checkout.PathOf(page)));

        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Contains(Flat(example.Groups[1].Value), source));
    }

    [Fact]
    public void A_program_filters_its_own_returns_in_five_lines()
    {
        var returns = Returns();

        var model = Model.Create("t+leverage", -9.3, 0.977, 0.22, 13, -0.84); // mu, phi, sigma, nu, rho
        var filter = VolatilityFilter.Create(model);
        foreach (var value in returns) { filter.Update(value); }
        var (_, volatility, valueAtRisk, shortfall) = filter.Forecast(horizon: 5);
        Console.WriteLine($"Next five bars: volatility {volatility:P2}, VaR {valueAtRisk:P2}, ES {shortfall:P2}");

        Assert.InRange(valueAtRisk, 2.3 * volatility, shortfall);
        Assert.StartsWith("Next five bars", Console.ToString());
    }

    [Fact]
    public void A_program_fits_its_own_returns_in_five_lines()
    {
        var returns = Returns();

        var fit = Calibrator.Fit(returns, "t+leverage");
        Console.WriteLine($"{fit.Model}; phi lies between {fit["phi"].Lower:F3} and {fit["phi"].Upper:F3}");
        var filter = VolatilityFilter.Create(fit.Model);
        foreach (var value in returns) { filter.Update(value); }
        Console.WriteLine($"Next bar's volatility: {Math.Sqrt(filter.NextVariance):G3}");

        Assert.InRange(0.97, fit["phi"].Lower!.Value, fit["phi"].Upper!.Value);
        Assert.InRange(Math.Sqrt(filter.NextVariance), 0.002, 0.05);
    }

    [Fact]
    public void The_manuals_examples_run_in_order()
    {
        var truth = Model.Create("t+leverage", -9.3, 0.97, 0.2, 8, -0.6); // mu, phi, sigma, nu, rho
        Observation[] bars = new Simulator(truth, seed: 1).Observations(2000);

        var parts = ModelParts.Parse("t+leverage");
        Fit fit = Calibrator.Fit(bars, parts);
        foreach (var estimate in fit.Estimates)
        {
            Console.WriteLine($"{estimate.Name} {estimate.Value:G4} ({estimate.StandardError:G2}) {estimate.Note}");
        }

        var quick = new FitOptions { Start = fit.Model, StandardErrors = false };
        Fit refit = Calibrator.Fit(bars.AsSpan(250), parts, quick);

        var filter = VolatilityFilter.Create(fit.Model);
        FilterStep step = default;
        foreach (var bar in bars)
        {
            step = filter.Update(bar);
        }

        Forecast month = filter.Forecast(horizon: 21);
        Console.WriteLine($"now {step.Volatility:P2}, next {step.NextVolatility:P2}, VaR {month.ValueAtRisk:P1}");

        Belief[] path = Smoother.Smooth(fit, bars);
        TestResult leverage = Diagnostics.LikelihoodRatio(Calibrator.Fit(bars, ModelParts.Parse("t")), fit);
        TestResult normality = Diagnostics.JarqueBera(Diagnostics.Residuals(fit.Model, bars));

        var priors = new Dictionary<string, Prior> { ["phi"] = Prior.Parse("beta(20,1.5)") };
        var chain = new FitOptions { Method = FitMethod.Mcmc, Priors = priors, Draws = 1000 };
        Fit bayes = Calibrator.Fit(bars, parts, chain);
        IReadOnlyList<double> draws = bayes.Posterior!.Draws("phi");

        Assert.True(fit.Converged && refit.Converged);
        Assert.True(month.ValueAtRisk > 2 * step.NextVolatility);
        Assert.Equal(step.Filtered.Mean, path[^1].Mean, 0.2);
        Assert.InRange(leverage.PValue, 0, 0.001);
        Assert.Equal(2, normality.Degrees);
        Assert.Equal(fit.Model.Phi, draws.Average(), 0.01);
    }

    [Fact]
    public void A_density_of_the_users_own_is_simulated_fitted_and_filtered()
    {
        var ged = ModelParts.Parse("ged+leverage", new GeneralisedError());
        Observation[] sample = new Simulator(new Model(ged, -9.3, 0.97, 0.2, 1.4, -0.6), seed: 2).Observations(3000);
        Fit own = Calibrator.Fit(sample, ged);

        Assert.True(own.Converged, own.Reason);
        Assert.Equal(1.4, own["shape"].Value, 3 * own["shape"].StandardError!.Value);
        Assert.True(Diagnostics.JarqueBera(Diagnostics.Residuals(own.Model, sample)).PValue > 0.01);

        // A shape of 2 is the normal law.
        var normal = VolatilityFilter.Create(Model.Create("leverage", -9.3, 0.97, 0.2, -0.6));
        var same = VolatilityFilter.Create(new Model(ged, -9.3, 0.97, 0.2, 2, -0.6));
        Near.Share(normal.Forecast(5).ValueAtRisk, same.Forecast(5).ValueAtRisk, 0.005);
        Assert.Equal(normal.Update(0.02).LogScore, same.Update(0.02).LogScore, 1e-9);
    }

    private static double[] Returns() => Array.ConvertAll(
        new Simulator(Model.Create("t+leverage", -9.3, 0.97, 0.2, 8, -0.6), 1).Observations(2000), bar => bar.Return);

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();

    sealed class GeneralisedError() : Shock("ged", new Parameter("shape", Above: 0.5, Below: 5, Start: 1.5))
    {
        public override T[] Prepare<T>(T[] parameters)
        {
            var shape = parameters[0];
            var logWidth = (Special.LogGamma(1 / shape) - Special.LogGamma(3 / shape)) / 2;
            return [shape, logWidth, T.Log(shape / 2) - logWidth - Special.LogGamma(1 / shape)];
        }

        public override T LogDensity<T>(T z, T[] constants)
        {
            var (shape, logWidth, logPeak) = (constants[0], constants[1], constants[2]);
            return logPeak - T.Exp(shape * (T.Log(z * z + 1e-100) / 2 - logWidth));
        }
    }
}
