namespace SvFilter.Parts;

/// <summary>
/// The integral from z to infinity of a function known by its logarithm, for any z ≥ 0. It holds the integral's
/// logarithm against log z, where a power tail is a straight line, so the relative error is about 1e-5 in far tails
/// too.
/// </summary>
internal sealed class TailTable
{
    private const double First = -5;
    private const double Step = 0.125;
    private const int MostNodes = 97;
    private const double Negligible = -120;

    // Five-point Gauss–Legendre on (0, 1).
    private static readonly (double At, double Weight)[] Rule =
    [
        (0.046910077030668, 0.118463442528095), (0.230765344947158, 0.239314335249683), (0.5, 0.284444444444444),
        (0.769234655052842, 0.239314335249683), (0.953089922969332, 0.118463442528095),
    ];

    private readonly (double Value, double Slope)[] _nodes;
    private readonly double _atFirst;
    private readonly double _atZero;

    public TailTable(Func<double, double> logIntegrand)
    {
        double LogAt(double node) => logIntegrand(Math.Exp(First + Step * node)) + First + Step * node;

        var count = MostNodes;
        while (count > 2 && !(LogAt(count - 1) > Negligible))
        {
            count--;
        }

        // Past the last node the integrand is taken to go on falling at the same rate.
        var rate = Math.Max((LogAt(count - 1.001) - LogAt(count - 1)) / (0.001 * Step), 1e-3);
        var integral = Math.Exp(LogAt(count - 1)) / rate;
        _nodes = new (double, double)[count];
        for (var i = count - 1; i >= 0; i--)
        {
            _nodes[i] = (Math.Log(integral), -Step * Math.Exp(LogAt(i)) / integral);
            for (var j = 0; i > 0 && j < Rule.Length; j++)
            {
                integral += Step * Rule[j].Weight * Math.Exp(LogAt(i - Rule[j].At));
            }
        }

        _atFirst = integral;
        _atZero = integral + Math.Exp(First) * Math.Exp(logIntegrand(Math.Exp(First) / 2));
    }

    /// <summary>
    /// The logarithm of the integral from exp(<paramref name="logZ"/>), by cubic Hermite interpolation.
    /// </summary>
    public double LogFrom(double logZ)
    {
        var position = (logZ - First) / Step;
        if (!(position >= 0))
        {
            return Math.Log(_atZero + (_atFirst - _atZero) * Math.Exp(logZ - First));
        }

        var last = _nodes.Length - 1;
        if (position >= last)
        {
            return _nodes[last].Value + _nodes[last].Slope * (position - last);
        }

        var index = (int)position;
        var u = position - index;
        var (left, right) = (_nodes[index], _nodes[index + 1]);
        var rise = right.Value - left.Value;
        var cubic = left.Slope + right.Slope - 2 * rise;
        return left.Value + u * (left.Slope + u * (rise - left.Slope - cubic + u * cubic));
    }
}
