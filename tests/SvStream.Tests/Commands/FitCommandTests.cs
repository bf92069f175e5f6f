using System.Globalization;
using System.Text.Json;
using MathNet.Numerics.Distributions;
using SvFilter;
using static System.FormattableString;

namespace SvStream.Tests.Commands;

public sealed class FitCommandTests : IDisposable
{
    private static readonly double[] Returns = Simulated.Returns(1000);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Auto_recovers_a_simulated_model_from_its_prices()
    {
        var level = 0.0;
        var prices = Simulated.Returns(8000).Prepend(0).Select(value => 100 * Math.Exp(level += value));

        var fit = Assert.Single(Run(Simulated.Column(prices), "--format json").Succeeded().Records);

        Assert.Equal(("t+leverage", 8000), (fit.At("model").GetString(), fit.NumberAt("n")));
        Assert.All(Simulated.Truth.ToDictionary(), truth => Assert.Equal(
            truth.Value, fit.NumberAt($"parameters.{truth.Key}"), 3 * fit.NumberAt($"standardErrors.{truth.Key}")));
    }

    [Fact]
    public void The_table_shows_the_numbers_of_the_record()
    {
        var fit = Fit(Returns, "--model t")[0];

        var table = Run(Simulated.Column(Returns), "--returns --model t").Succeeded().Output;

        Assert.StartsWith("stdin: t by laplace, 1,000 returns\n", table, StringComparison.Ordinal);
        var (phi, upper) = (fit.NumberAt("parameters.phi"), fit.At("intervals.phi")[1].GetDouble());
        Assert.Matches(Invariant($@"phi +{phi:F5} .* {upper:F4}\n"), table);
        Assert.Contains(Invariant($"Log likelihood {fit.NumberAt("logLik"):F3}"), table, StringComparison.Ordinal);
    }

    [Fact]
    public void A_price_that_never_moves_is_refused() =>
        Run(Simulated.Column(Enumerable.Repeat(100.0, 300)), "").EndedWith("the price never moves");

    [Fact]
    public void Independent_returns_name_the_parameter_at_its_bound()
    {
        var noise = Normal.Samples(new Random(3), 0, 0.001).Take(2000).ToArray();

        var fit = Fit(noise, "")[0];

        Assert.NotEmpty(fit.At("atBound").EnumerateArray());
        Assert.All(fit.At("atBound").EnumerateArray(), name =>
        {
            Assert.Equal(JsonValueKind.Null, fit.At($"standardErrors.{name}").ValueKind);
            Assert.Contains($"{name}", fit.At($"notes.{name}").GetString(), StringComparison.Ordinal);
        });
    }

    [Fact]
    public void Nested_models_are_tested_against_each_other()
    {
        var fits = Fit(Returns, "--model normal,leverage,t");

        var ratio = 2 * (fits[1].NumberAt("logLik") - fits[0].NumberAt("logLik"));
        Assert.Equal(ratio, fits[0].NumberAt("likelihoodRatios.leverage.statistic"), 1e-9);
        Assert.Equal(1 - ChiSquared.CDF(1, ratio), fits[0].NumberAt("likelihoodRatios.leverage.p"), 1e-9);
        Assert.Empty(fits[1].At("likelihoodRatios").EnumerateObject());
        Assert.Equal(4 * Math.Log(1000) - 2 * fits[2].NumberAt("logLik"), fits[2].NumberAt("bic"), 1e-9);
    }

    [Fact]
    public void Holding_rho_at_zero_is_the_model_without_leverage()
    {
        var free = Fit(Returns, "--model normal,leverage");

        var held = Fit(Returns, "--model leverage --fix rho=0")[0];

        Assert.Equal(free[0].NumberAt("aic"), held.NumberAt("aic"), 1e-3);
        Assert.Equal(
            free[0].NumberAt("likelihoodRatios.leverage.statistic"),
            held.NumberAt("likelihoodRatios.free.statistic"), 1e-3);
    }

    [Fact]
    public void Prewhitening_takes_out_an_autocorrelation()
    {
        var last = 0.0;
        var echoing = Array.ConvertAll(Returns, value => last = 0.4 * last + value);

        var (plain, whitened) = (Fit(echoing, "--model t")[0], Fit(echoing, "--model t --prewhiten")[0]);

        Assert.Equal(0.4, whitened.NumberAt("prewhitening.slope"), 3 * whitened.NumberAt("prewhitening.slopeError"));
        Assert.InRange(plain.NumberAt("residualTests.ljungBox.p"), 0, 1e-6);
        Assert.InRange(whitened.NumberAt("residualTests.ljungBox.p"), 0.01, 1);
    }

    [Theory]
    [InlineData(false, "")]
    [InlineData(true, "")]
    [InlineData(true, "--bar 1m")]
    public void A_regressor_stays_with_its_row_past_a_rejected_price(bool timed, string flags)
    {
        var (random, level) = (new Random(1), 0.0);
        var rows = Returns.Select((value, t) =>
        {
            var news = Normal.Sample(random, 0, 1);
            var time = timed ? $"{DateTime.UnixEpoch.AddYears(50).AddMinutes(t):s}," : "";
            return Invariant($"{time}{(t == 300 ? -1 : Math.Exp(level += value + 0.02 * news))},{news}\n");
        });
        var input = $"{(timed ? "time," : "")}close,news\n{string.Concat(rows)}";

        var fit = Run(input, $"--model t --regressors news --format json {flags}").Succeeded().Records[0];

        Assert.Equal("t+in-mean:1", fit.At("model").GetString());
        Assert.Equal(0.02, fit.NumberAt("parameters.beta1"), 0.001);
    }

    [Theory]
    [InlineData("joint")]
    [InlineData("laplace")]
    [InlineData("kalman")]
    public void Smoothing_comes_closer_to_the_truth_than_filtering(string smoother)
    {
        var simulator = new Simulator(Model.Create("normal", -9, 0.97, 0.25), 5);
        var bars = Enumerable.Range(0, 3000).Select(_ => simulator.Next()).ToArray();
        var path = _scratch.PathOf("states.csv");
        var filter = smoother == "joint" ? "laplace" : smoother;
        var flags = $"--model normal --states {path} --smoother {smoother} --filter {filter}";

        Fit([.. bars.Select(bar => bar.Return)], flags);

        var rows = File.ReadLines(path).Select(line => line.Split(',')).ToArray();
        Assert.Equal(3001, rows.Length);
        Assert.True(Errors("smoothedLogVariance").Sum(x => x * x) < 0.8 * Errors("logVariance").Sum(x => x * x));
        var covered = Column("smoothedVolatilityLow").Zip(Column("smoothedVolatilityHigh"), bars)
            .Count(each => Math.Exp(each.Third.LogVariance / 2) is var truth
                && truth > each.First && truth < each.Second);
        Assert.InRange(covered / 3000.0, 0.85, 0.95);

        IEnumerable<double> Column(string name) =>
            rows.Skip(1).Select(row => double.Parse(row[Array.IndexOf(rows[0], name)], CultureInfo.InvariantCulture));

        IEnumerable<double> Errors(string name) => Column(name).Zip(bars, (h, bar) => h - bar.LogVariance);
    }

    [Theory]
    [InlineData("sml")]
    [InlineData("grid")]
    [InlineData("sequential")]
    [InlineData("qml")]
    [InlineData("qml1")]
    [InlineData("qml2")]
    [InlineData("mcmc")]
    public void Every_method_finds_the_level_and_gives_a_report(string method)
    {
        var path = _scratch.PathOf("fit.html");

        var fit = Fit(Returns[..500], $"--model normal --method {method} --draws 200 --report {path}")[0];

        Assert.Equal(method, fit.At("method").GetString());
        Assert.Equal(-9, fit.NumberAt("parameters.mu"), 1.0);
        Assert.Equal(method == "sml", fit.TryGetProperty("monteCarloError", out _));
        Assert.Equal(method == "mcmc" ? 10 : 4, File.ReadAllText(path).Split("<svg").Length - 1);
        Assert.DoesNotMatch("NaN|<script|src=|href=\"[^#]", File.ReadAllText(path));
    }

    [Theory]
    [InlineData("qml", "t")]
    [InlineData("qml2", "normal")]
    public void Auto_keeps_to_what_the_method_can_fit(string method, string model) =>
        Assert.Equal(model, Fit(Returns, $"--method {method}")[0].At("model").GetString());

    [Fact]
    public void A_degenerate_series_still_gets_its_record_and_its_paths()
    {
        var path = _scratch.PathOf("states.csv");
        var returns = new double[400];
        returns[5] = 1;

        var fit = Assert.Single(Fit(returns, $"--states {path} --report {_scratch.PathOf("fit.html")}"));

        Assert.Equal(fit.NumberAt("n") + 1, File.ReadLines(path).Count());
    }

    [Fact]
    public void Each_symbol_gets_its_own_model_and_a_short_one_is_skipped_aloud()
    {
        var config = _scratch.Write("c.json", """{"model": "normal", "overrides": {"B": {"model": "t"}}}""");
        var rows = Returns.Select((value, t) => Invariant($"{(t < 5 ? "C" : t % 2 == 0 ? "B" : "A")},{value}\n"));

        var outcome = Run($"symbol,return\n{string.Concat(rows)}", $"--returns --format json --config {config}")
            .Succeeded();

        Assert.Equal(["A normal", "B t"], outcome.Records.Select(fit => $"{fit.At("symbol")} {fit.At("model")}"));
        Assert.Contains(
            "skipped C: a fit needs at least 20 returns, and there are 5", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--model t+levrage", "did you mean leverage?")]
    [InlineData("--model t+skew-t", "one law for its shocks")]
    [InlineData("--model leverage --method qml", "Use 'laplace'")]
    [InlineData("--model t --fix rho=0", "--fix: the model has no parameter rho")]
    [InlineData("--model t --fix phi=1.5", "phi must be strictly between -1 and 1")]
    [InlineData("--fix phi=0.9,phi=0.8", "--fix names phi twice")]
    [InlineData("--prior phi=beta(20,1.5)", "--prior needs --method mcmc")]
    [InlineData("--method mcmc --prior phi=cauchy", "is not a prior")]
    [InlineData("--model range", "no bar has a high and low")]
    [InlineData("--model in-mean:2", "needs 2 columns in --regressors")]
    public void What_cannot_be_fitted_is_explained(string flags, string expected) =>
        Run(Simulated.Column(Returns), $"--returns {flags}").EndedWith(expected);

    private static Outcome Run(string input, string flags) =>
        new Cli { Input = input }.Call(["fit", "-", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

    private static JsonElement[] Fit(double[] returns, string flags) =>
        Run(Simulated.Column(returns), $"--returns --format json {flags}").Succeeded().Records;
}
