using SvCalibrator.Backtesting;
using SvStream.Engine.Records;

namespace SvStream.Backtesting;

/// <summary>What a backtest keeps of an estimate whose return was filtered.</summary>
/// <param name="Time">The bar's end.</param>
/// <param name="Return">The return, as it was.</param>
/// <param name="Bars">The bars that it spans.</param>
/// <param name="Scale">Their variance over that of one average bar, by the time-of-day profile.</param>
/// <param name="Engine">How the engine foresaw it.</param>
internal readonly record struct FilteredBar(DateTime? Time, double Return, int Bars, double Scale, Prediction Engine)
{
    /// <summary>Whether the return entered the engine's window. The first does, though nothing foresaw it.</summary>
    public static bool Includes(Estimate estimate) => !double.IsNaN(estimate.LogScore)
        || (estimate.Status == SymbolStatus.Warming && (estimate.Flags & (BarMarks.Break | BarMarks.Split)) == 0);

    public static FilteredBar Of(Estimate estimate) => new(
        estimate.Time,
        estimate.Return,
        estimate.Foresight.Bars,
        estimate.Foresight.Scale,
        new Prediction(estimate.Foresight.Variance, estimate.LogScore, estimate.Pit));
}
