using MathNet.Numerics.Statistics;

namespace SvFilter.Tests;

public class VolatilityFilterTests
{
    private const string Everything = "skew-t+leverage+in-mean+volume+range";

    public static MatrixTheoryData<FilterKind, string> Filters =>
        new(Enum.GetValues<FilterKind>(), ["normal", "leverage", "t+leverage+range", Everything]);

    [Theory]
    [MemberData(nameof(Filters))]
    public void An_update_and_its_forecasts_allocate_nothing(FilterKind kind, string spelling)
    {
        var model = SampleModels.Of(spelling);
        var (filter, series) = (VolatilityFilter.Create(model, kind), SampleModels.Rough(model, 150, 1));
        var (horizons, forecasts, multipliers) = (new[] { 1, 5, 30 }, new Forecast[3], new[] { 1.0, 2.0 });

        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            foreach (var observation in series)
            {
                filter.Update(observation);
                filter.Forecast(horizons, forecasts, multipliers);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The first pass builds the model's tables, and the runtime may allocate once when it recompiles a method.
        Allocated();
        Assert.Equal(0, Math.Min(Allocated(), Allocated()));
    }

    [Theory]
    [MemberData(nameof(Filters))]
    public void A_restored_filter_goes_on_bit_for_bit_and_so_does_the_cheap_update(FilterKind kind, string spelling)
    {
        var model = SampleModels.Of(spelling);
        var (filter, cheap) = (VolatilityFilter.Create(model, kind), VolatilityFilter.Create(model, kind));
        var state = new double[filter.StateLength];
        foreach (var observation in SampleModels.Rough(model, 40, 2))
        {
            filter.SaveState(state);
            var restored = VolatilityFilter.Create(SampleModels.Of(spelling), kind);
            restored.RestoreState(state);

            Assert.Equal(filter.Forecast(5), restored.Forecast(5));
            var step = filter.Update(observation);
            Assert.Equal(step, restored.Update(observation));
            Assert.Equal(step.LogScore, cheap.Advance(observation));
        }
    }

    [Theory]
    [MemberData(nameof(Filters))]
    public void Any_finite_input_gives_finite_results(FilterKind kind, string spelling)
    {
        double[] sizes = [0, 5e-324, 1e-300, 1e-12, 0.5, 40, 1e6, 1e12, 1e150, double.MaxValue];
        var random = new Random(3);
        double Any() => sizes[random.Next(sizes.Length)];

        var filter = VolatilityFilter.Create(SampleModels.Of(spelling), kind);
        for (var i = 0; i < 1500; i++)
        {
            if (i % 10 == 0)
            {
                filter.Reset(new Belief(random.Next(-60, 60), Any()));
            }

            var observation = new Observation(Any() * (2 * random.Next(2) - 1), Any(), Any(), Any());
            var step = filter.Update(observation);
            var (_, volatility, valueAtRisk, shortfall) = filter.Forecast(30);

            var sum = step.Variance + step.NextVariance + step.LogScore + volatility + valueAtRisk + shortfall;
            Assert.True(double.IsFinite(sum), $"{observation} gave {step} and {filter.Forecast(30)}");
            Assert.InRange(step.Pit, 0, 1);
            Assert.True(step.Filtered.Variance > 0 && step.NextVariance > 0);
        }
    }

    [Theory]
    [InlineData("normal", 40)]
    [InlineData("leverage", 1e6)]
    [InlineData("leverage", -1e6)]
    [InlineData("t+leverage", -1e6)]
    public void A_wild_return_raises_volatility_and_is_forgotten(string spelling, double size)
    {
        var model = SampleModels.Of(spelling);
        var (calm, shaken) = (VolatilityFilter.Create(model), VolatilityFilter.Create(model));

        Assert.True(shaken.Update(size).NextVariance > 2 * calm.Update(0.5).NextVariance);
        foreach (var observation in new Simulator(model, 4).Observations(200))
        {
            calm.Update(observation);
            shaken.Update(observation);
        }

        Near.Share(calm.NextVariance, shaken.NextVariance, 0.01);
    }

    [Fact]
    public void Censored_zeros_take_volatility_down_to_the_price_step_and_no_further()
    {
        var model = Model.Create("t", 0, 0.995, 0.3, 6);
        var (censored, bare) = (VolatilityFilter.Create(model), VolatilityFilter.Create(model));
        for (var t = 0; t < 2000; t++)
        {
            censored.Update(new Observation(0, Resolution: 0.5));
            bare.Update(0);
        }

        Assert.InRange(Math.Sqrt(censored.NextVariance), 0.02, 0.5);
        Assert.InRange(bare.NextVariance, double.Epsilon, censored.NextVariance);
    }

    [Theory]
    [MemberData(nameof(Filters))]
    public void The_unit_of_the_returns_changes_only_the_scale(FilterKind kind, string spelling)
    {
        var model = SampleModels.Of(spelling);
        foreach (var factor in new[] { 1e-12, 1e12 })
        {
            var (plain, scaled) =
                (VolatilityFilter.Create(model, kind), VolatilityFilter.Create(model.Scale(factor), kind));
            foreach (var observation in SampleModels.Rough(model, 40, 5))
            {
                var (expected, actual) = (plain.Update(observation), scaled.Update(observation.Scale(factor)));
                Near.Share(expected.NextVolatility * factor, actual.NextVolatility, 1e-7);
                Assert.Equal(expected.LogScore - Math.Log(factor), actual.LogScore, 1e-7);
                Assert.Equal(expected.Pit, actual.Pit, 1e-6);
                Near.Share(plain.Forecast(5).ValueAtRisk * factor, scaled.Forecast(5).ValueAtRisk, 1e-6);
            }
        }
    }

    [Fact]
    public void Scores_are_of_the_return_alone_though_range_and_volume_sharpen_the_belief()
    {
        var (plain, rich) = (SampleModels.Of("t"), SampleModels.Of("t+range+volume"));

        var alone = VolatilityFilter.Create(plain).Update(1.2);
        var informed = VolatilityFilter.Create(rich).Update(new Observation(1.2, Range: 0.9, Volume: 2));

        Assert.Equal((alone.LogScore, alone.Pit), (informed.LogScore, informed.Pit));
        Assert.True(informed.Filtered.Variance < alone.Filtered.Variance / 2);
        Assert.Equal(alone, VolatilityFilter.Create(rich).Update(new Observation(1.2, double.NaN)));
    }

    [Theory]
    [InlineData(FilterKind.Laplace)]
    [InlineData(FilterKind.Grid)]
    public void Skipping_and_widening_move_the_belief_as_the_model_does(FilterKind kind)
    {
        var filter = VolatilityFilter.Create(Model.Create("normal", 0, 0.9, 0.4), kind);
        filter.Reset(new Belief(1, 0.1));

        filter.Skip(2);
        filter.Widen(0.3);

        Assert.Equal(0.81, filter.Next.Mean, 1e-6);
        Assert.Equal(0.1 * 0.81 * 0.81 + 0.16 * 1.81 + 0.3, filter.Next.Variance, 1e-6);
    }

    [Fact]
    public void A_return_that_is_not_finite_is_refused_and_changes_nothing()
    {
        var filter = VolatilityFilter.Create(SampleModels.Of("t"));

        Assert.Throws<ArgumentException>(() => filter.Update(double.NaN));
        Assert.Equal(filter.Model.Stationary, filter.Next);
    }

    [Theory]
    [InlineData(FilterKind.Laplace, "t+leverage+range")]
    [InlineData(FilterKind.Laplace, "leverage")]
    [InlineData(FilterKind.Kalman, "t")]
    [InlineData(FilterKind.Grid, "leverage")]
    public void Smoothing_beats_filtering_and_both_know_their_error(FilterKind kind, string spelling)
    {
        var model = SampleModels.Of(spelling);
        var (simulator, filter) = (new Simulator(model, 6), VolatilityFilter.Create(model, kind));
        var bars = Enumerable.Range(0, 20_000).Select(_ => simulator.Next()).ToArray();
        double Error(Belief[] beliefs) =>
            beliefs.Zip(bars, (belief, bar) => belief.Mean - bar.LogVariance).RootMeanSquare();

        var filtered = Array.ConvertAll(bars, bar => filter.Update(bar.Observation).Filtered);
        var smoothed = VolatilityFilter.Create(model, kind).Smooth(Array.ConvertAll(bars, bar => bar.Observation));

        Assert.True(Error(smoothed) < 0.92 * Error(filtered));
        Near.Share(Math.Sqrt(filtered.Average(belief => belief.Variance)), Error(filtered), 0.06);
        Near.Share(Math.Sqrt(smoothed.Average(belief => belief.Variance)), Error(smoothed), 0.06);
    }
}
