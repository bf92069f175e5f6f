namespace SvFilter.Filters;

/// <summary>What an update is asked to score.</summary>
internal enum Scoring
{
    /// <summary>The density of the return, range and volume together, as a likelihood needs.</summary>
    Everything,

    /// <summary>The density of the return alone.</summary>
    Return,

    /// <summary>That, and its distribution function.</summary>
    ReturnAndPit,
}
