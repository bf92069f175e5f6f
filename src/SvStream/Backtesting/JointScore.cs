using SvStream.Engine.Records;

namespace SvStream.Backtesting;

/// <summary>How one forecaster did on several symbols at once.</summary>
/// <param name="Symbols">The symbols.</param>
/// <param name="Forecaster"><c>sv</c>, or a baseline.</param>
/// <param name="Model">The model of <c>sv</c>; null for a baseline.</param>
/// <param name="Count">The bars that were scored.</param>
/// <param name="LogScore">The mean log density of a bar's returns.</param>
/// <param name="Gain">The log score less that of ccc-garch, in thousandths.</param>
/// <param name="DieboldMarianoP">Of the hypothesis that the log score equals that of the best of our models.</param>
internal sealed record JointScore(
    IReadOnlyList<string> Symbols,
    string Forecaster,
    string? Model,
    int Count,
    double LogScore,
    double Gain,
    double DieboldMarianoP) : Output;
