using SvFilter.Parts;

namespace SvFilter.Filters;

/// <summary>
/// Takes log y² = h + log ε² as a linear model with Gaussian noise of the right mean and variance. Its scores are still
/// those of the return under its belief, so that they compare with the other filters'.
/// </summary>
internal sealed class KalmanFilter : GaussianFilter
{
    /// <summary>
    /// A log square this far below the level is rounding error, and would drag the belief down for long.
    /// </summary>
    private const double Floor = -25;

    private readonly double _noiseMean;
    private readonly double _noiseVariance;

    public KalmanFilter(Model model)
        : base(model, FilterKind.Kalman)
    {
        var nodes = model.ShockLaw.Nodes(from: -25);
        _noiseMean = nodes.Sum(node => node.Weight * Math.Log(node.Z * node.Z));
        _noiseVariance = nodes.Sum(node => node.Weight * Math.Pow(Math.Log(node.Z * node.Z) - _noiseMean, 2));
    }

    protected override (Posterior All, Posterior Return) Weigh(in Reading<double> reading, Scoring scoring)
    {
        var alone = Condition(reading, reading.ReturnTerms());

        // A move spread evenly within half a step has the mean log size log(half step) − 1. A bare zero has no log.
        var size = reading.HalfStep > 0
            ? reading.HalfStep / Math.E
            : Math.Abs(reading.Residual - Model.Premium * NextVariance);
        if (size == 0)
        {
            return (alone with { Belief = Next }, alone);
        }

        var gain = Next.Variance / (Next.Variance + _noiseVariance);
        var error = Math.Max(2 * Math.Log(size) - Next.Mean, Floor) - _noiseMean;
        return (alone with { Belief = new Belief(Next.Mean + gain * error, gain * _noiseVariance) }, alone);
    }
}
