namespace SvCalibrator.Baselines;

/// <summary>
/// y[t] = A + B·y[t−1] + D·v[t] + e[t], where e[t] has the variance v[t], and
/// v[t+1] = Omega + (Alpha + Gamma·[e[t] &lt; 0])·e[t]² + Beta·v[t].
/// </summary>
/// <param name="Omega">The constant of the variance.</param>
/// <param name="Alpha">The weight of the last squared shock.</param>
/// <param name="Beta">The weight of the last variance.</param>
public sealed record GarchParameters(double Omega, double Alpha, double Beta)
{
    /// <summary>The EWMA of RiskMetrics, with a decay of 0.94 and normal shocks.</summary>
    public static GarchParameters RiskMetrics { get; } = new(0, 0.06, 0.94);

    /// <summary>The further weight of the last squared shock, if it was a fall.</summary>
    public double Gamma { get; init; }

    /// <summary>The degrees of freedom of the shocks, above 2; infinite for normal shocks.</summary>
    public double Nu { get; init; } = double.PositiveInfinity;

    /// <summary>The constant of the mean.</summary>
    public double A { get; init; }

    /// <summary>The weight of the last return in the mean.</summary>
    public double B { get; init; }

    /// <summary>The weight of the variance in the mean.</summary>
    public double D { get; init; }

    /// <summary>The parameters of the same returns multiplied by a factor.</summary>
    internal GarchParameters Times(double factor) =>
        this with { Omega = Omega * factor * factor, A = A * factor, D = D / factor };
}
