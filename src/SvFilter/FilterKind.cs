namespace SvFilter;

/// <summary>How a filter turns a belief and an observation into the next belief.</summary>
public enum FilterKind
{
    /// <summary>
    /// Shimada and Tsukuda's filter with the next term of the Laplace expansion, which removes its bias.
    /// </summary>
    Laplace,

    /// <summary>
    /// Shimada and Tsukuda's filter as published. It carries the mode forward, and understates volatility.
    /// </summary>
    LaplaceMode,

    /// <summary>The Kalman filter on log squared returns. It reads neither range nor volume.</summary>
    Kalman,

    /// <summary>Quadrature on a grid of log variances: exact, and about fifty times as slow.</summary>
    Grid,
}
