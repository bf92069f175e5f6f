namespace SvCalibrator;

/// <summary>One parameter's estimate, and how well it is known.</summary>
/// <param name="Name">The parameter.</param>
/// <param name="Value">Its estimate.</param>
public sealed record ParameterEstimate(string Name, double Value)
{
    /// <summary>
    /// The standard error, or null if it was not asked for or <see cref="Note"/> says why there is none.
    /// </summary>
    public double? StandardError { get; init; }

    /// <summary>
    /// The lower end of a 95% interval. The interval is symmetric on a scale where the parameter is unbounded, so it is
    /// asymmetric here and holds only allowed values.
    /// </summary>
    public double? Lower { get; init; }

    /// <summary>The upper end of that interval.</summary>
    public double? Upper { get; init; }

    /// <summary>Whether the estimate is the least or greatest value that a fit may reach.</summary>
    public bool AtBound { get; init; }

    /// <summary>Why there can be no standard error, as a sentence that names the parameter.</summary>
    public string? Note { get; init; }
}
