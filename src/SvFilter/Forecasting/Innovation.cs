namespace SvFilter.Forecasting;

/// <summary>
/// The law of a step in h, η = sigma·(rho·ε + √(1 − rho²)·w), which leverage and heavy tails make non-normal.
/// </summary>
internal sealed class Innovation
{
    private const int Half = 16;

    private readonly double _mean;

    /// <summary>
    /// (log E[exp(a·η)] − a·E[η]) / a² for a from −1 to 1: nearly constant, and so easy to interpolate.
    /// </summary>
    private readonly double[]? _curve;

    public Innovation(Model model)
    {
        var lean = model.Sigma * model.Rho;
        (Variance, Covariance) = (model.Sigma * model.Sigma, lean);
        if (lean == 0 || !model.Parts.BoundsFeedback)
        {
            return;
        }

        var nodes = model.ShockLaw.Nodes(from: -4);
        var pushes = Array.ConvertAll(nodes, node => lean * model.Density.Feedback(node.Z).Value);
        double Expect(Func<int, double> term) => Enumerable.Range(0, nodes.Length).Sum(i => nodes[i].Weight * term(i));

        _mean = Expect(i => pushes[i]);
        Variance = model.StepVariance + Expect(i => (pushes[i] - _mean) * (pushes[i] - _mean));
        Covariance = Expect(i => pushes[i] * nodes[i].Z);
        _curve = new double[2 * Half + 1];
        for (var j = model.Phi < 0 ? 0 : Half; j < _curve.Length; j++)
        {
            var a = (double)(j - Half) / Half;
            _curve[j] = j == Half
                ? Variance / 2
                : model.StepVariance / 2 + Math.Log(Expect(i => Math.Exp(a * (pushes[i] - _mean)))) / (a * a);
        }
    }

    public double Variance { get; }

    /// <summary>The covariance of the step with the shock.</summary>
    public double Covariance { get; }

    /// <summary>log E[exp(a·η)], where a is a power of phi.</summary>
    public double Cumulant(double a)
    {
        if (_curve is null)
        {
            return a * a * Variance / 2;
        }

        var (index, share) = Risk.Locate((a + 1) * Half, _curve.Length);
        return a * (_mean + a * (_curve[index] + share * (_curve[index + 1] - _curve[index])));
    }
}
