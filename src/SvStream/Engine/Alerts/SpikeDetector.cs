using SvStream.Engine.State;

namespace SvStream.Engine.Alerts;

/// <summary>
/// Page's CUSUM of the log likelihood ratio for "the scale is four times what was predicted". The filter would soon
/// explain a rise away, so the predicted level stays frozen while the evidence builds.
/// </summary>
/// <param name="falseAlarmRate">The tolerated alarms for each bar of calm data.</param>
internal sealed class SpikeDetector(double falseAlarmRate)
{
    private const double Rise = 4;

    /// <summary>The test takes shocks for Student's t, as fat-tailed as a market's are once the level is uncertain.</summary>
    private const double Nu = 6;

    /// <summary>The share of the threshold that one bar can supply. One return alone is a jump, not a spike.</summary>
    private const double OneBar = 0.8;

    private double _evidence;
    private double _frozenVariance;
    private double _squares;
    private long _bars;

    /// <summary>
    /// A CUSUM's false alarms come at about C·exp(−threshold) a bar. C is from simulation: see docs/alerts.md.
    /// </summary>
    public double Threshold { get; } = Math.Max(2, Math.Log(0.1 / falseAlarmRate));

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
        var logRatio = (Nu + 1) / 2 * Math.Log((1 + x) / (1 + x / (Rise * Rise))) - Math.Log(Rise);
        _evidence = double.IsNaN(logRatio) ? 0 : Math.Max(0, _evidence + Math.Min(logRatio, OneBar * Threshold));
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
