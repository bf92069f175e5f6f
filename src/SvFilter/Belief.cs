namespace SvFilter;

/// <summary>A Gaussian belief about h, the log variance of one bar's return.</summary>
/// <param name="Mean">The mean of h.</param>
/// <param name="Variance">The variance of h.</param>
public readonly record struct Belief(double Mean, double Variance)
{
    /// <summary>The expected return variance. It exceeds exp(Mean), which is the median.</summary>
    public double ExpectedVariance => Math.Exp(Mean + Variance / 2);

    /// <summary>The same belief within the limits that keep every figure made from it finite.</summary>
    internal Belief Bounded => new(Math.Clamp(Mean, -300, 300), Math.Clamp(Variance, 1e-14, 400));
}
