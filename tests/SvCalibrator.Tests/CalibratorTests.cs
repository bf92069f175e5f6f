using System.Buffers;
using SvFilter;

namespace SvCalibrator.Tests;

public class CalibratorTests
{
    private static readonly ModelParts Normal = ModelParts.Parse("normal");

    [Theory]
    [MemberData(nameof(SampleModels.Spellings), MemberType = typeof(SampleModels))]
    public void A_model_is_recovered_from_its_own_simulation(string spelling)
    {
        var truth = SampleModels.Of(spelling);

        Recovers(truth, Calibrator.Fit(new Simulator(truth, 1).Observations(3000), truth.Parts));
    }

    [Theory]
    [InlineData(FitMethod.Sequential, "t+leverage+range", 2000)]
    [InlineData(FitMethod.Sequential, "in-mean+volume", 500)]
    [InlineData(FitMethod.Sml, "t+leverage", 500)]
    [InlineData(FitMethod.Grid, "range", 300)]
    [InlineData(FitMethod.Mcmc, "t+range", 500)]
    [InlineData(FitMethod.Qml, "t", 20_000)]
    [InlineData(FitMethod.Qml1, "normal", 3000)]
    [InlineData(FitMethod.Qml2, "normal", 3000)]
    public void Every_method_recovers_the_truth(FitMethod method, string spelling, int count)
    {
        var truth = SampleModels.Of(spelling);
        var options = new FitOptions { Method = method, Draws = method == FitMethod.Sml ? 64 : 3000 };

        Recovers(truth, Calibrator.Fit(new Simulator(truth, 2).Observations(count), truth.Parts, options));
    }

    [Theory]
    [InlineData("normal")]
    [InlineData("t+leverage+range")]
    public void Intervals_cover_the_truth_about_as_often_as_they_claim(string spelling)
    {
        var truth = SampleModels.Of(spelling);
        var fits = Enumerable.Range(0, 400)
            .Select(seed => Calibrator.Fit(new Simulator(truth, seed).Observations(2000), truth.Parts))
            .ToArray();

        foreach (var (name, value) in truth.ToDictionary())
        {
            Assert.InRange(
                fits.Average(fit => fit[name].Lower < value && value < fit[name].Upper ? 1.0 : 0), 0.9, 0.98);
        }
    }

    [Fact]
    public void Regressors_in_any_unit_are_recovered()
    {
        var truth = SampleModels.Of("in-mean:2").With("beta2", -1e-5);
        var (simulator, random) = (new Simulator(truth, 3), new Random(3));
        double[] first = [.. Enumerable.Range(0, 2000).Select(t => t % 5 == 0 ? 1.0 : 0)];
        var second = Array.ConvertAll(first, _ => 1e4 * random.NextDouble());
        Observation[] series = [.. first.Zip(second, (x, z) => simulator.Next([x, z]).Observation)];

        var fit = Calibrator.Fit(series, truth.Parts, new FitOptions { Regressors = [first, second] });

        Recovers(truth, fit);
        var grid = VolatilityFilter.Create(fit.Model, FilterKind.Grid);
        Assert.Equal(series.Select((bar, t) => grid.Advance(bar, [first[t], second[t]])).Sum(), fit.LogLikelihood, 1.5);
    }

    [Theory]
    [InlineData("t+leverage+range", 1e-12)]
    [InlineData("t+leverage+range", 1e12)]
    [InlineData("in-mean+volume", 100)]
    public void The_unit_of_the_returns_changes_only_the_scale(string spelling, double factor)
    {
        var truth = SampleModels.Of(spelling);
        var series = SampleModels.Rough(truth, 600, 4);

        var plain = Calibrator.Fit(series, truth.Parts);
        var scaled = Calibrator.Fit(Array.ConvertAll(series, bar => bar.Scale(factor)), truth.Parts);

        Assert.All(plain.Model.Scale(factor).Values.Zip(scaled.Model.Values), pair =>
            Near.Share(pair.First, pair.Second, 1e-8));
        var dimensions = series.Length + 2 * series.Count(bar => bar.Range > 0);
        Assert.Equal(plain.LogLikelihood - dimensions * Math.Log(factor), scaled.LogLikelihood, 1e-6);
    }

    [Theory]
    [InlineData("t+leverage+range")]
    [InlineData("leverage")]
    public void A_fit_is_the_same_to_the_bit_on_any_thread_and_in_any_memory(string spelling)
    {
        var truth = SampleModels.Of(spelling);
        var series = SampleModels.Rough(truth, 501, 5);
        var expected = Calibrator.Fit(series, truth.Parts);

        Parallel.For(0, 16, offset =>
        {
            // Fill this thread's pool with rubbish, in arrays at other alignments.
            for (var i = 0; i < 40; i++)
            {
                GC.KeepAlive(new byte[8 * (offset + i)]);
                ArrayPool<double>.Shared.Return([.. Enumerable.Repeat(double.NaN, 512)]);
            }

            Observation[] shifted = [.. new Observation[offset], .. series];
            var fit = Calibrator.Fit(shifted.AsSpan(offset), truth.Parts);
            Assert.Equal(expected.Estimates, fit.Estimates);
            Assert.Equal(expected.LogLikelihood, fit.LogLikelihood);
        });
    }

    [Theory]
    [InlineData("t+leverage")]
    [InlineData("normal")]
    public void A_warm_start_reaches_the_same_fit_and_errors_can_be_added_later(string startParts)
    {
        var truth = SampleModels.Of("t+leverage");
        var series = new Simulator(truth, 6).Observations(2250);
        var earlier = Calibrator.Fit(series.AsSpan(0, 2000), ModelParts.Parse(startParts));
        var cold = Calibrator.Fit(series.AsSpan(250), truth.Parts);

        var warm =
            Calibrator.Fit(series.AsSpan(250), truth.Parts, new() { Start = earlier.Model, StandardErrors = false });

        Assert.Equal(cold.LogLikelihood, warm.LogLikelihood, 1e-5);
        Assert.Null(warm["nu"].StandardError);
        var completed = Calibrator.WithStandardErrors(warm, series.AsSpan(250));
        Near.Share(cold["nu"].StandardError!.Value, completed["nu"].StandardError!.Value, 0.01);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(250)]
    public void A_long_series_gets_the_same_fit_whatever_its_pilot_sample_holds(int flat)
    {
        var truth = SampleModels.Of("t+leverage");
        Observation[] series = [.. new Simulator(truth, 14).Observations(9000)
            .Select((bar, t) => t % 2500 < flat ? new Observation(0, Resolution: 0.5) : bar)];

        var fit = Calibrator.Fit(series, truth.Parts);

        Assert.True(fit.Converged, fit.Reason);
        Assert.Equal(
            Calibrator.Fit(series, truth.Parts, new() { Start = truth }).LogLikelihood, fit.LogLikelihood, 1e-4);
    }

    [Fact]
    public void A_start_without_any_volatility_of_volatility_is_left_behind()
    {
        var series = new Simulator(SampleModels.Of("normal"), 7).Observations(1000);

        var fit = Calibrator.Fit(series, Normal, new FitOptions { Start = Model.Create("normal", 30, 0, 1e-9) });

        Assert.Equal(Calibrator.Fit(series, Normal).LogLikelihood, fit.LogLikelihood, 1e-3);
    }

    [Fact]
    public void On_independent_normal_returns_a_parameter_at_its_bound_is_named_and_volatility_stays_flat()
    {
        var named = 0;
        for (var seed = 0; seed < 20; seed++)
        {
            var series = new Simulator(Model.Create("normal", 0, 0, 1e-9), seed).Observations(1000);

            var fit = Calibrator.Fit(series, Normal);

            Assert.True(fit.Converged, fit.Reason);
            Assert.All(
                fit.Estimates, estimate => Assert.True(estimate.StandardError is null == estimate.Note is not null));
            named += fit.Estimates.Any(estimate => estimate.Note == $"{estimate.Name} is at its lower bound") ? 1 : 0;
            var filter = VolatilityFilter.Create(fit.Model);
            Assert.All(series, bar => Assert.InRange(filter.Update(bar).NextVolatility, 0.8, 1.25));
        }

        Assert.InRange(named, 8, 20);
    }

    [Fact]
    public void A_variance_that_really_alternates_is_found()
    {
        var truth = Model.Create("normal", 0, -0.8, 0.5);

        Recovers(truth, Calibrator.Fit(new Simulator(truth, 8).Observations(2000), Normal));
    }

    [Theory]
    [InlineData("normal")]
    [InlineData("t+leverage")]
    public void Censoring_keeps_a_fit_sane_when_a_third_of_the_returns_round_to_zero(string spelling)
    {
        var series = new Simulator(Model.Create("normal", 0, 0.97, 0.15), 9).Observations(1000)
            .Select((bar, t) =>
                new Observation(t is >= 500 and < 530 ? 0 : Math.Round(bar.Return / 0.85) * 0.85, Resolution: 0.425))
            .ToArray();

        var fit = Calibrator.Fit(series, ModelParts.Parse(spelling));

        Assert.True(series.Count(bar => bar.Return == 0) > 333 && fit.Converged);
        Assert.InRange(fit.Model.Sigma, 0.05, 0.5);
    }

    [Theory]
    [InlineData("normal", FitMethod.Laplace)]
    [InlineData("leverage", FitMethod.Laplace)]
    [InlineData("t+leverage+range", FitMethod.Laplace)]
    [InlineData("skew-t+in-mean", FitMethod.Laplace)]
    [InlineData("leverage", FitMethod.Sequential)]
    [InlineData("normal", FitMethod.Sml)]
    [InlineData("normal", FitMethod.Mcmc)]
    [InlineData("t", FitMethod.Qml)]
    [InlineData("normal", FitMethod.Qml2)]
    public void Hostile_series_give_a_finite_model_and_never_throw(string spelling, FitMethod method)
    {
        var truth = SampleModels.Of(spelling);
        var calm = new Simulator(truth, 10).Observations(100);
        Func<double, int, double>[] faults =
        [
            (y, t) => t == 50 ? 40 : y, (y, t) => t == 99 ? -1e6 : y, (y, t) => t == 0 ? 1e90 : y,
            (y, t) =>
                t == 7 ? y : 0, (y, t) => t % 3 == 0 ? 0 : y, (_, t) => t % 2 * 2 - 1, (y, t) => y * Math.Exp(t / 2.0),
        ];
        foreach (var fault in faults)
        {
            Observation[] series = [.. calm.Select((bar, t) => bar with { Return = fault(bar.Return, t) })];

            var fit =
                Calibrator.Fit(series, truth.Parts, new FitOptions { Method = method, Draws = 32, MaxIterations = 40 });

            Assert.True(fit.Converged ? double.IsFinite(fit.LogLikelihood) : !double.IsNaN(fit.LogLikelihood));
            Assert.All(fit.Estimates, estimate => Assert.True(double.IsFinite(estimate.StandardError ?? 0)));
        }
    }

    [Fact]
    public void Running_out_of_iterations_gives_the_best_point_and_the_reason()
    {
        var series = new Simulator(Model.Create("normal", 0, 0.7, 0.9), 11).Observations(1000);

        var (none, one) = (Calibrator.Fit(series, Normal, new() { MaxIterations = 0 }),
            Calibrator.Fit(series, Normal, new() { MaxIterations = 1 }));

        Assert.Equal("no convergence in 1 iterations", one.Reason);
        Assert.True(!one.Converged && one.LogLikelihood > none.LogLikelihood);
    }

    [Fact]
    public void A_fixed_parameter_keeps_its_value_and_leaves_the_criteria()
    {
        var series = new Simulator(SampleModels.Of("normal").Scale(0.01), 12).Observations(1000);
        var held = new Dictionary<string, double> { ["rho"] = 0, ["mu"] = -9.7 };

        var fit = Calibrator.Fit(series, ModelParts.Parse("leverage"), new FitOptions { Fixed = held });
        held.Remove("rho");

        Assert.Equal(new ParameterEstimate("mu", -9.7) { Note = "mu is held fixed" }, fit["mu"]);
        Assert.Equal(
            Calibrator.Fit(series, Normal, new FitOptions { Fixed = held }).LogLikelihood, fit.LogLikelihood, 1e-5);
        Assert.Equal((4 - 2 * fit.LogLikelihood, 2 * Math.Log(1000) - 2 * fit.LogLikelihood), (fit.Aic, fit.Bic));
    }

    [Fact]
    public void A_fit_keeps_within_the_callers_bounds()
    {
        var series = new Simulator(Model.Create("normal", 0, -0.8, 0.5), 8).Observations(2000);
        var bounds = new Dictionary<string, (double, double)> { ["phi"] = (0, 0.9), ["nu"] = (4, 20) };

        var fit = Calibrator.Fit(series, Normal, new FitOptions { Bounds = bounds });

        Assert.Equal((0, "phi is at its lower bound"), (fit.Model.Phi, fit["phi"].Note));
    }

    [Fact]
    public void Unusable_input_is_refused_in_plain_words()
    {
        static string Refusal(Observation[] series, string parts = "normal", FitOptions? options = null) =>
            Assert.Throws<ArgumentException>(() => Calibrator.Fit(series, ModelParts.Parse(parts), options)).Message;

        var good = new Simulator(SampleModels.Of("normal"), 13).Observations(100);

        Assert.Contains("price never moves", Refusal(new Observation[300]));
        Assert.Contains("Every return is the same", Refusal([.. Enumerable.Repeat(new Observation(0.1), 50)]));
        Assert.Contains("at least 20 returns, but there are 5", Refusal(good[..5]));
        Assert.Contains("Return 101 is not a finite", Refusal([.. good, double.NaN]));
        Assert.Contains("no bar has a high and low", Refusal(good, "range"));
        Assert.Contains("no bar has a volume", Refusal(good, "volume"));
        Assert.Contains("has 1 regressors, but 0", Refusal(good, "in-mean:1"));
        Assert.Contains("Use 'laplace'", Refusal(good, "leverage", new() { Method = FitMethod.Qml }));
        Assert.Contains(
            "phi must be", Refusal(good, options: new() { Fixed = new Dictionary<string, double> { ["phi"] = 1 } }));
    }

    private static void Recovers(Model truth, Fit fit)
    {
        Assert.True(fit.Converged, fit.Reason);
        Assert.All(fit.Estimates, estimate =>
            Assert.Equal(truth[estimate.Name], estimate.Value, 3 * estimate.StandardError!.Value));
    }
}
