using SvCalibrator.Optimisation;

namespace SvCalibrator.Tests.Optimisation;

public class MinimiserTests
{
    private static readonly Objective Rosenbrock =
        Differences.WithGradient(p => 100 * Math.Pow(p[1] - p[0] * p[0], 2) + Math.Pow(1 - p[0], 2), 1e-6);

    [Theory]
    [InlineData(5, 1)]
    [InlineData(0.5, 0.5)]
    public void It_follows_a_curved_valley_to_the_minimum_or_to_a_bound(double upper, double expected)
    {
        var minimum = new Minimiser(Rosenbrock, [-5, -5], [upper, 5]).Minimise([-1.2, 1]);

        Assert.True(minimum.Converged);
        Assert.Equal(expected, minimum.Point[0], 1e-3);
        Assert.Equal(expected * expected, minimum.Point[1], 2e-3);
    }

    [Fact]
    public void It_steps_back_from_points_without_a_value()
    {
        var objective = Differences.WithGradient(p => p[0] - 0.1 * Math.Log(p[0]), 1e-7);

        Assert.Equal(0.1, new Minimiser(objective, [-9], [9]).Minimise([1]).Point[0], 1e-3);
        Assert.Contains("no value", new Minimiser(objective, [-9], [9]).Minimise([-1]).Failure);
    }

    [Fact]
    public void A_stall_is_not_called_convergence()
    {
        static double Misleading(ReadOnlySpan<double> point, Span<double> gradient)
        {
            gradient[0] = 1;
            return Math.Abs(point[0]);
        }

        Assert.Contains("no step improves", new Minimiser(Misleading, [-9], [9]).Minimise([0]).Failure);
    }
}
