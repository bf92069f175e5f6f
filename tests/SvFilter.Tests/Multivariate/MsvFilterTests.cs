using SvFilter.Multivariate;

namespace SvFilter.Tests.Multivariate;

public class MsvFilterTests(ITestOutputHelper output)
{
    public static TheoryData<MsvKind> Kinds => MsvSamples.Kinds;

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_pair_is_within_two_percent_of_a_large_particle_filter(MsvKind kind)
    {
        var model = MsvSamples.Model(kind);
        var returns = MsvSamples.Returns(model, 300, 21);
        var (filter, particles) = (new MsvFilter(model), new ParticleFilter(model, 25_000));
        var (errors, correlationErrors, scoreError) = (new List<double>(), new List<double>(), 0.0);

        foreach (var y in returns[..200].Concat(MsvSamples.WithHoles(returns[200..])))
        {
            var exact = particles.Update(y);
            scoreError += filter.Update(y) - exact.LogScore;
            var c = model.Covariance(filter.Belief);
            errors.AddRange(Math.Sqrt(c[0][0] / exact.First) - 1, Math.Sqrt(c[1][1] / exact.Second) - 1);
            correlationErrors.Add(
                c[0][1] / Math.Sqrt(c[0][0] * c[1][1]) - exact.Cross / Math.Sqrt(exact.First * exact.Second));
        }

        output.WriteLine(
            $"{kind}: {Rms(errors):P2} RMS, {errors.Average():P2} bias, {scoreError:F2} in log likelihood");
        Assert.InRange(Rms(errors), 0, 0.02);
        Assert.InRange(errors.Average(), -0.005, 0.005);
        Assert.InRange(Rms(correlationErrors), 0, 0.02);
        Assert.InRange(scoreError, -1, 1);
    }

    [Fact]
    public void Independent_series_are_filtered_as_each_would_be_alone()
    {
        var model = MsvSamples.Model(MsvKind.Independent, 3);
        var p = model.Parameters;
        var joint = new MsvFilter(model);
        var alone =
            p.Mu.Select((mu, i) => VolatilityFilter.Create(Model.Create("normal", mu, p.Phi[i], p.Sigma[i]))).ToList();

        foreach (var y in MsvSamples.Returns(model, 300, 22))
        {
            Assert.Equal(alone.Select((filter, i) => filter.Advance(y[i])).Sum(), joint.Update(y), 0.05);
        }

        var next = model.Forecast(joint.Belief);
        Assert.All(alone, (filter, i) => Assert.Equal(1, next[i][i] / filter.NextVariance, 0.005));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_smoother_is_nearer_the_truth_than_the_filter_and_both_know_their_error(MsvKind kind)
    {
        var model = MsvSamples.Model(kind, 3);
        var path = model.Simulate(23).Take(4000).ToList();
        var filter = new MsvFilter(model);
        var filtered = new List<MsvBelief>();
        foreach (var bar in path)
        {
            filter.Update(bar.Returns);
            filtered.Add(filter.Belief);
        }

        var smoothed = MsvFilter.Smooth(model, filtered);

        IEnumerable<double> Errors(IEnumerable<MsvBelief> beliefs, bool scaled) => beliefs.SelectMany((belief, t) =>
            belief.Mean.Select((mean, i) =>
                (mean - path[t].States[i]) / (scaled ? Math.Sqrt(belief.Covariance[i][i]) : 1)));
        Assert.True(Rms(Errors(smoothed, false)) < 0.9 * Rms(Errors(filtered, false)));
        Assert.Equal(1, Rms(Errors(filtered, true)), 0.1);
        Assert.Equal(1, Rms(Errors(smoothed, true)), 0.1);
    }

    [Fact]
    public void A_bar_without_returns_only_moves_time_on()
    {
        var model = MsvSamples.Model(MsvKind.Full);
        var filter = new MsvFilter(model);
        filter.Update([2, -3]);
        var expected = model.Predict(filter.Belief);

        Assert.Equal(0, filter.Update([double.NaN, double.NaN]), 1e-12);
        Assert.Equal(expected.Mean[1], filter.Belief.Mean[1], 1e-12);
        Assert.Equal(expected.Covariance[0][1], filter.Belief.Covariance[0][1], 1e-12);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_filter_goes_on_from_a_saved_belief_bit_for_bit_and_survives_wild_returns(MsvKind kind)
    {
        var model = MsvSamples.Model(kind);
        double[][] returns = [[0, 0], [1e4, 0], [1e-300, -1e9], [double.NaN, 1], [1e300, 1], [0.1, 0.2], [0, 0]];
        var filter = new MsvFilter(model);

        foreach (var y in returns)
        {
            var restored = new MsvFilter(model, filter.Belief);
            Assert.Equal(filter.Update(y), restored.Update(y));
            Assert.Equal(filter.Belief.Mean, restored.Belief.Mean);
            Assert.All(
                model.Forecast(filter.Belief).SelectMany(row => row), cell => Assert.True(double.IsFinite(cell)));
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void An_update_allocates_nothing(MsvKind kind)
    {
        var filter = new MsvFilter(MsvSamples.Model(kind));
        double[] full = [0.3, -1];
        double[] partial = [double.NaN, 1];
        filter.Update(full);
        filter.Update(partial);

        var before = GC.GetAllocatedBytesForCurrentThread();
        filter.Update(full);
        filter.Update(partial);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
}
