using SvStream.Engine.Records;

namespace SvStream.Backtesting;

/// <summary>
/// How one forecaster did on one symbol. docs/backtest.md defines each field; NaN is written as null.
/// </summary>
internal sealed record Score : Output
{
    public required string Symbol { get; init; }

    public required string Forecaster { get; init; }

    public required int Count { get; init; }

    public required double LogScore { get; init; }

    /// <summary>The log score less that of gjr-t, in thousandths.</summary>
    public required double Gain { get; init; }

    public required double Qlike { get; init; }

    /// <summary>The mean of the squared return over the predicted variance.</summary>
    public required double VarianceRatio { get; init; }

    public required double HitRate { get; init; }

    public required double KupiecP { get; init; }

    public required double ChristoffersenP { get; init; }

    /// <summary>Of the hypothesis that this forecaster's log score equals the engine's.</summary>
    public required double DieboldMarianoP { get; init; }

    /// <summary>The same for QLIKE.</summary>
    public required double DieboldMarianoQlikeP { get; init; }
}
