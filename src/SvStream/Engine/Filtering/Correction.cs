using SvStream.Engine.State;

namespace SvStream.Engine.Filtering;

/// <summary>A factor on the filter's variance, learnt from the errors of its own forecasts.</summary>
/// <remarks>
/// With z² for a squared return over the filter's predicted variance, the factor is bias·(1 + weight·excess).
/// <para>
/// The bias is the long-run mean of z². Likelihood fits the bulk of the returns, and real markets hold more variance in
/// rare bars than even t shocks allow: 4% to 15% on intraday data.
/// </para>
/// <para>
/// The excess is how far z²/bias has lately been above 1. A filter with t shocks discounts a large return as chance,
/// where in real markets more of them follow, as a GARCH has it. The weight is learnt, and stays small if they do not.
/// </para>
/// </remarks>
internal sealed class Correction
{
    /// <summary>
    /// The bias starts as if so many bars had shown none. It and the weight remember so many at most.
    /// </summary>
    private const int FirstBars = 1000;
    private const int Memory = 5000;

    /// <summary>
    /// A squared return counts as at most this many times its predicted variance, or one crash would rule.
    /// </summary>
    private const double Cap = 40;

    // The excess is a blend of two exponential means.
    private const double FastRate = 0.1;
    private const double SlowRate = 0.02;
    private const double FastShare = 0.3;

    /// <summary>One over the variance of the prior on the weight.</summary>
    private const double PriorPrecision = 50;

    /// <summary>The information that a fat-tailed return holds about its log variance.</summary>
    private const double Information = 0.31;

    private double _bias = 1;
    private int _bars = FirstBars;
    private double _fast;
    private double _slow;
    private double _weight = 0.3;
    private double _precision = PriorPrecision;

    /// <summary>The factor for the next bar.</summary>
    public double Next => _bias * (1 + _weight * Excess(_fast, _slow));

    /// <summary>Writes the factors for the bars to come, in which the excess dies away.</summary>
    public void Fill(Span<double> factors)
    {
        var (fast, slow) = (_fast, _slow);
        foreach (ref var factor in factors)
        {
            factor = _bias * (1 + _weight * Excess(fast, slow));

            // Stopping at zero keeps a long horizon out of the slow arithmetic of subnormal numbers.
            (fast, slow) = (Math.Abs(fast) < 1e-12 ? 0 : (1 - FastRate) * fast, (1 - SlowRate) * slow);
        }
    }

    /// <param name="ratio">The squared return over the variance that the filter alone predicted.</param>
    /// <param name="pit">The return's place in the corrected forecast.</param>
    public void Note(double ratio, double pit)
    {
        if (!(ratio >= 0 && pit >= 0))
        {
            return;
        }

        // One step of Fisher scoring. For a uniform pit the score has mean 0 and the variance of the information,
        // whatever the shocks' law, and it is close to the score of a t.
        var size = Math.Abs(2 * pit - 1);
        var score = 1.96 * (size * size * size - 0.25);
        var slope = Excess(_fast, _slow) / (1 + _weight * Excess(_fast, _slow));
        _precision += Information * slope * slope - (_precision - PriorPrecision) / Memory;
        _weight = Math.Clamp(_weight + slope * score / _precision, 0.05, 0.7);

        var surprise = Math.Min(ratio / _bias, Cap) - 1;
        _fast += FastRate * (surprise - _fast);
        _slow += SlowRate * (surprise - _slow);
        _bars = Math.Min(_bars + 1, Memory);
        _bias = Math.Clamp(_bias * (1 + surprise / _bars), 0.25, 4);
    }

    public void Transfer(StateCodec state)
    {
        state.Transfer(ref _bias);
        state.Transfer(ref _fast);
        state.Transfer(ref _slow);
        state.Transfer(ref _weight);
        state.Transfer(ref _precision);
        _bars = state.PassCount(_bars, Memory);
        state.Require(_bias is >= 0.25 and <= 4 && _weight is >= 0 and < 1 && _precision >= 1, "the correction");
        state.Require(_fast is >= -1 and <= Cap && _slow is >= -1 and <= Cap, "the correction");
    }

    private static double Excess(double fast, double slow) => FastShare * fast + (1 - FastShare) * slow;
}
