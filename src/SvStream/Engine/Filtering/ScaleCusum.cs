using SvStream.Engine.State;

namespace SvStream.Engine.Filtering;

/// <summary>
/// Page's CUSUM of the log likelihood ratio for "the scale is a multiple of what was predicted". A filter would soon
/// explain a change away, so the predicted level stays frozen while the evidence builds.
/// </summary>
/// <param name="multiple">The change in volatility that is looked for.</param>
/// <param name="threshold">The evidence that raises the alarm.</param>
internal sealed class ScaleCusum(double multiple, double threshold)
{
    /// <summary>The test takes shocks for Student's t, whatever the model, so that one fat tail is no alarm.</summary>
    private const double Nu = 8;

    /// <summary>The share of the threshold that one bar can supply. One return alone is no change of level.</summary>
    private const double OneBar = 0.8;

    private double _evidence;
    private double _frozenVariance;
    private double _squares;
    private long _bars;

    public double Threshold => threshold;

    public bool Alarms => _evidence > threshold;

    public double Evidence => _evidence;

    /// <summary>The bars over which the evidence has built.</summary>
    public long Bars => _bars;

    /// <summary>The volatility of one average bar as it was predicted before them.</summary>
    public double Expected => Math.Sqrt(_frozenVariance);

    /// <summary>Their root mean square.</summary>
    public double Realised => Math.Sqrt(_squares / _bars);

    /// <summary>Takes a return and its predicted variance, both scaled to one average bar.</summary>
    public void Add(double y, double predictedVariance)
    {
        if (_evidence == 0)
        {
            (_frozenVariance, _squares, _bars) = (predictedVariance, 0, 0);
        }

        _squares += y * y;
        _bars++;
        var x = y * y / (_frozenVariance * (Nu - 2));
        var logRatio = (Nu + 1) / 2 * Math.Log((1 + x) / (1 + x / (multiple * multiple))) - Math.Log(multiple);
        _evidence = double.IsNaN(logRatio) ? 0 : Math.Max(0, _evidence + Math.Min(logRatio, OneBar * threshold));
    }

    public void Reset() => _evidence = 0;

    public void Transfer(StateCodec state)
    {
        state.Transfer(ref _evidence);
        state.Transfer(ref _frozenVariance);
        state.Transfer(ref _squares);
        state.Transfer(ref _bars);
    }
}
