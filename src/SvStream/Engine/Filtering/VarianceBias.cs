using SvStream.Engine.State;

namespace SvStream.Engine.Filtering;

/// <summary>
/// The factor by which the filter has understated variance lately. Likelihood fits the bulk of the returns, and real
/// markets hold more variance in rare bars than even t shocks allow: 4% to 15% on intraday data.
/// </summary>
internal sealed class VarianceBias
{
    /// <summary>The factor starts as if so many bars had shown no bias, and remembers so many at most.</summary>
    private const int FirstWeight = 1000;
    private const int Memory = 5000;

    /// <summary>A squared return counts as at most this many times its predicted variance, or one crash would rule.</summary>
    private const double Cap = 40;

    private double _factor = 1;
    private int _weight = FirstWeight;

    public double Factor => _factor;

    /// <summary>Takes a squared return over the variance that the filter alone predicted for it.</summary>
    public void Note(double ratio)
    {
        if (ratio >= 0)
        {
            _weight = Math.Min(_weight + 1, Memory);
            _factor = Math.Clamp(_factor + (Math.Min(ratio, Cap * _factor) - _factor) / _weight, 0.25, 4);
        }
    }

    public void Transfer(StateCodec state)
    {
        state.Transfer(ref _factor);
        _weight = state.PassCount(_weight, Memory);
        state.Require(_factor is >= 0.25 and <= 4, "the bias of the variance");
    }
}
