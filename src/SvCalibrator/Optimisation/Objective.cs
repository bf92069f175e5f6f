namespace SvCalibrator.Optimisation;

/// <summary>
/// A function to minimise. It fills in its gradient, and gives NaN or infinity where it has no value.
/// </summary>
internal delegate double Objective(ReadOnlySpan<double> point, Span<double> gradient);

/// <summary>A function without a gradient of its own.</summary>
internal delegate double PlainObjective(ReadOnlySpan<double> point);

/// <summary>The best point that a minimiser found.</summary>
/// <param name="Point">The point.</param>
/// <param name="Value">The objective there. It is not finite only if it was not at the start.</param>
/// <param name="Gradient">Its gradient there.</param>
/// <param name="Iterations">How many steps were taken.</param>
/// <param name="Failure">Why the point is not known to be a minimum, or null if it is.</param>
internal sealed record Minimum(double[] Point, double Value, double[] Gradient, int Iterations, string? Failure)
{
    public bool Converged => Failure is null;
}
