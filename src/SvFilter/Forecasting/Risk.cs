namespace SvFilter.Forecasting;

/// <summary>
/// The logarithms of value at risk and expected shortfall, in standard deviations. They add as factors.
/// </summary>
internal readonly record struct Risk(double LogValue, double LogShortfall)
{
    public const double Probability = 0.01;

    /// <summary>
    /// Tables of risk hold a node for each multiple of this in the standard deviation of log variance.
    /// </summary>
    public const double SpreadStep = 0.125;

    public const int SpreadNodes = 49;

    /// <summary>Both logarithms are exactly zero only in a node of a table that has not been worked out yet.</summary>
    public bool IsKnown => LogValue != 0 && LogShortfall != 0;

    public static Risk operator +(Risk a, Risk b) => new(a.LogValue + b.LogValue, a.LogShortfall + b.LogShortfall);

    public static Risk operator -(Risk a, Risk b) => a + -1 * b;

    public static Risk operator *(double weight, Risk a) => new(weight * a.LogValue, weight * a.LogShortfall);

    public static Risk Between(Risk a, Risk b, double share) => (1 - share) * a + share * b;

    /// <summary>The node below a position in a table, and how far beyond it the position lies.</summary>
    public static (int Index, double Share) Locate(double position, int nodes)
    {
        position = Math.Clamp(position, 0, nodes - 1);
        var index = Math.Min((int)position, nodes - 2);
        return (index, position - index);
    }

    /// <summary>
    /// The log of the loss whose tail has the probability of interest, by the secant method in a bracket.
    /// </summary>
    public static double Solve<TLaw>(TLaw law, Func<TLaw, double, double> tailFromLogLoss)
    {
        var (low, high) = (-30.0, 5.0);
        var (last, lastError, next) = (double.NaN, double.NaN, 0.9);
        for (var i = 0; i < 60; i++)
        {
            var at = next;
            var error = Math.Log(tailFromLogLoss(law, at) / Probability);
            (low, high) = error > 0 ? (at, high) : (low, at);
            next = at + (i == 0 ? error / 4 : error * (last - at) / (error - lastError));
            if (Math.Abs(error) < 1e-7)
            {
                return at;
            }

            next = next > low && next < high ? next : (low + high) / 2;
            (last, lastError) = (at, error);
        }

        return next;
    }
}
