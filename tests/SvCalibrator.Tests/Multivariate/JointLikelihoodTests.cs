using SvCalibrator.Multivariate;
using SvFilter.Multivariate;

namespace SvCalibrator.Tests.Multivariate;

public class JointLikelihoodTests
{
    public static TheoryData<MsvKind> Kinds => MsvSamples.Kinds;

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_gradient_agrees_with_finite_differences_even_with_missing_returns(MsvKind kind)
    {
        var model = MsvSamples.Model(kind, 3);
        var ascent = new Ascent(MsvSamples.WithHoles(MsvSamples.Returns(model, 200, 1)), model);
        var random = new Random(2);
        double[] point =
            [.. Enumerable.Range(0, ascent.Coordinates.Count).Select(_ => (random.NextDouble() - 0.5) / 10)];
        var (exact, differenced) = (new double[point.Length], new double[point.Length]);

        Assert.True(double.IsFinite(ascent.Evaluate(point, exact)));
        SvCalibrator.Optimisation.Differences.WithGradient(at =>
            ascent.Evaluate(at, new double[at.Length]), 1e-5)(point, differenced);

        Assert.All(exact.Zip(differenced), pair => Assert.Equal(pair.Second, pair.First, 2e-4));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void It_is_close_to_the_likelihood_of_the_sequential_filter(MsvKind kind)
    {
        var model = MsvSamples.Model(kind, 3);
        var returns = MsvSamples.WithHoles(MsvSamples.Returns(model, 400, 3));
        var filter = new MsvFilter(model);

        var joint = new JointLikelihood(returns, model.Parameters.Mu.Length).Evaluate(model)!;

        Assert.Equal(returns.Sum(y => filter.Update(y)), joint.LogLikelihood, 1.0);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_origin_of_the_coordinates_is_the_start_and_every_point_is_a_model(MsvKind kind)
    {
        var model = MsvSamples.Model(kind, 3);
        var coordinates = new Coordinates(model, 1000);
        var random = new Random(4);

        var origin = coordinates.At(new double[coordinates.Count]).Parameters;

        Assert.All(
            origin.Flatten().Zip(model.Parameters.Flatten()), pair => Assert.Equal(pair.Second, pair.First, 1e-9));
        for (var trial = 0; trial < 50; trial++)
        {
            double[] point = [.. Enumerable.Range(0, coordinates.Count).Select(_ => 4 * random.NextDouble() - 2)];
            Assert.NotNull(coordinates.Model(coordinates.At(point).Parameters));
        }
    }
}
