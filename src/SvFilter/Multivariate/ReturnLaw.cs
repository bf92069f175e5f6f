namespace SvFilter.Multivariate;

/// <summary>The law of one bar's returns y given its states h. Below, ℓ(h) = log p(y | h).</summary>
/// <remarks>
/// A return that is NaN is missing, and ℓ is then the density of the others. A law keeps working memory, so each
/// filter and each fit has its own.
/// </remarks>
internal abstract class ReturnLaw
{
    protected static readonly double LogTwoPi = Math.Log(2 * Math.PI);

    /// <summary>Returns ℓ, and writes ℓ′ and −ℓ″.</summary>
    public abstract double Evaluate(ReadOnlySpan<double> y, ReadOnlySpan<double> h, Span<double> slope, Square bend);

    /// <summary>Writes the gradient in h of tr(S·ℓ″)/2, by which the log determinant follows the mode.</summary>
    public abstract void Skew(ReadOnlySpan<double> y, ReadOnlySpan<double> h, Square s, Span<double> skew);

    /// <summary>Adds one bar to <see cref="Score"/>: the derivative of ℓ + v·ℓ′ + tr(S·ℓ″)/2.</summary>
    public abstract void AddScore(ReadOnlySpan<double> y, ReadOnlySpan<double> h, Square s, ReadOnlySpan<double> v);

    /// <summary>The summed derivatives in the law's own parameters.</summary>
    public abstract LawScore Score();

    /// <summary>The returns' covariance, when the states are Gaussian with these moments.</summary>
    public abstract Square Covariance(ReadOnlySpan<double> mean, Square covariance);
}

/// <summary>
/// Derivatives in the parameters of a law. A matrix's cells count one by one, though it is symmetric.
/// </summary>
internal sealed record LawScore(
    Square? Correlation = null,
    double Nu = 0,
    double[]? Loadings = null,
    double[]? Noise = null);
