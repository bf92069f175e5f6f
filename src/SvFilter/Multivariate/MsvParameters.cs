namespace SvFilter.Multivariate;

/// <summary>The numbers of a multivariate model, or their standard errors. A part that a model lacks is null.</summary>
/// <remarks>
/// The states follow h[t+1] = mu + (diag(phi) + spillover)·(h[t] − mu) + sigma∘w[t]. There is one for each series, its
/// log variance; <see cref="MsvKind.DynamicCorrelation"/> adds q, and <see cref="MsvKind.Factor"/> has only the
/// factor's log variance. Matrices are arrays of rows.
/// </remarks>
/// <param name="Mu">Each state's mean.</param>
/// <param name="Phi">Each state's persistence.</param>
/// <param name="Sigma">The standard deviation of each state's shock.</param>
public sealed record MsvParameters(double[] Mu, double[] Phi, double[] Sigma)
{
    /// <summary>The correlation of the returns' shocks.</summary>
    public double[][]? Correlation { get; init; }

    /// <summary>Row i, column j is the effect of state j on the next state i. The diagonal is zero.</summary>
    public double[][]? Spillover { get; init; }

    /// <summary>The correlation of the states' shocks w.</summary>
    public double[][]? VolatilityCorrelation { get; init; }

    /// <summary>The degrees of freedom of t shocks, above 2.</summary>
    public double? Nu { get; init; }

    /// <summary>Each series' return for a unit of the factor.</summary>
    public double[]? Loadings { get; init; }

    /// <summary>The standard deviation of each series' return beside the factor.</summary>
    public double[]? Noise { get; init; }

    /// <summary>A deep copy with each number replaced, always in the same order.</summary>
    internal MsvParameters Map(Func<double, double> map)
    {
        double[] Each(double[] values) => [.. values.Select(map)];
        double[][]? Rows(double[][]? rows) => rows?.Select(Each).ToArray();
        return new(Each(Mu), Each(Phi), Each(Sigma))
        {
            Correlation = Rows(Correlation),
            Spillover = Rows(Spillover),
            VolatilityCorrelation = Rows(VolatilityCorrelation),
            Nu = Nu is { } nu ? map(nu) : null,
            Loadings = Loadings is null ? null : Each(Loadings),
            Noise = Noise is null ? null : Each(Noise),
        };
    }

    /// <summary>Every number, in the order of <see cref="Map"/>.</summary>
    internal double[] Flatten()
    {
        var values = new List<double>();
        Map(value =>
        {
            values.Add(value);
            return value;
        });
        return [.. values];
    }
}
