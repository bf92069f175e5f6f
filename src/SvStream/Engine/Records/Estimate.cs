using SvFilter;

namespace SvStream.Engine.Records;

internal enum SymbolStatus
{
    /// <summary>No fit has been accepted yet.</summary>
    Warming,
    Ok,

    /// <summary>The price does not move.</summary>
    Flat,
}

/// <summary>What was unusual about a bar.</summary>
[Flags]
internal enum BarMarks
{
    None = 0,

    /// <summary>The return spans bars without ticks, and is judged against their summed variance.</summary>
    Gap = 1,

    /// <summary>The return spans a market's close, and is not filtered.</summary>
    Break = 2,

    /// <summary>The price moved by a whole ratio between trading days; the return is not filtered.</summary>
    Split = 4,

    /// <summary>The return is far beyond what the model allows for.</summary>
    Outlier = 8,
}

/// <summary>The risk of the return summed over the next bars, as positive numbers at 99%.</summary>
internal readonly record struct HorizonForecast(
    int Horizon,
    double Volatility,
    double ValueAtRisk,
    double ExpectedShortfall);

/// <summary>A symbol's volatility at the close of one bar. docs/records.md defines each field.</summary>
/// <remarks>NaN stands for a value that does not exist, and is written as null.</remarks>
internal sealed record Estimate : Output
{
    public required string Symbol { get; init; }

    public required long Seq { get; init; }

    public required DateTime? Time { get; init; }

    public required double Close { get; init; }

    public required double Return { get; init; }

    public required SymbolStatus Status { get; init; }

    public required BarMarks Flags { get; init; }

    public required double LogVariance { get; init; }

    public required double LogVarianceSd { get; init; }

    public required double Volatility { get; init; }

    public required double VolatilityLow { get; init; }

    public required double VolatilityHigh { get; init; }

    public required double Annualized { get; init; }

    public required double PeriodsPerYear { get; init; }

    public required double NextVolatility { get; init; }

    public required HorizonForecast[] Forecasts { get; init; }

    public required double Pit { get; init; }

    public required double LogScore { get; init; }

    public required int ParameterVersion { get; init; }

    /// <summary>The model in force, or null while warming, for the dashboard. It is not published.</summary>
    public Model? Model { get; init; }

    /// <summary>How this return was foreseen, for the backtest's scores. It is not published.</summary>
    public Foresight Foresight { get; init; }

    /// <summary>Half a price step as a return where zeros are common, and otherwise 0. It is not published.</summary>
    public double Resolution { get; init; }
}

/// <summary>
/// What the engine knew about a return before it came. Meaningless where the return was not filtered.
/// </summary>
/// <param name="Variance">The predicted variance of the return.</param>
/// <param name="Bars">The bars that the return spans: more than 1 across a gap.</param>
/// <param name="Scale">The variance of those bars over that of one average bar, by the time-of-day profile.</param>
internal readonly record struct Foresight(double Variance, int Bars, double Scale);
