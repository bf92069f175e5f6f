namespace SvFilter;

/// <summary>What a filter makes of one observation.</summary>
/// <param name="Filtered">The belief about this bar's log variance, given this bar.</param>
/// <param name="Variance">
/// E[exp(h)] for this bar. The grid filter's is exact, and not that of a Gaussian belief.
/// </param>
/// <param name="Next">The belief about the next bar's log variance.</param>
/// <param name="NextVariance">E[exp(h)] for the next bar.</param>
/// <param name="LogScore">
/// The log predictive density of the return alone, from before the bar. For a censored zero, the log of the mean
/// density over the moves that round to zero.
/// </param>
/// <param name="Pit">The predictive probability of a return at or below this one, from before the bar.</param>
public readonly record struct FilterStep(
    Belief Filtered, double Variance, Belief Next, double NextVariance, double LogScore, double Pit)
{
    /// <summary>This bar's volatility, in the unit of the returns.</summary>
    public double Volatility => Math.Sqrt(Variance);

    /// <summary>The next bar's volatility, in the unit of the returns.</summary>
    public double NextVolatility => Math.Sqrt(NextVariance);
}
