using SvStream.Engine.Records;

namespace SvStream.Formats.Writing;

/// <summary>An estimate as a row: the fields of its JSON, with three columns for each horizon.</summary>
/// <param name="horizons">The horizons of all symbols. A symbol that lacks one has empty cells there.</param>
internal sealed class EstimateCsv(IReadOnlyList<int> horizons)
{
    public IEnumerable<string> Header =>
        [
            "symbol",
            "seq",
            "time",
            "close",
            "return",
            "status",
            "flags",
            "logVariance",
            "logVarianceSd",
            "volatility",
            "volatilityLow",
            "volatilityHigh",
            "annualized",
            "periodsPerYear",
            "nextVolatility",
            .. horizons.SelectMany(bars =>
                (string[])[$"volatility{bars}", $"valueAtRisk{bars}", $"expectedShortfall{bars}"]),
            "pit",
            "logScore",
            "parameterVersion",
        ];

    public CsvCell[] Cells(Estimate estimate) =>
    [
        estimate.Symbol, estimate.Seq, estimate.Time, estimate.Close, estimate.Return, RecordNames.Of(estimate.Status),
        string.Join(' ', RecordNames.Each(estimate.Flags)), estimate.LogVariance, estimate.LogVarianceSd,
        estimate.Volatility, estimate.VolatilityLow, estimate.VolatilityHigh, estimate.Annualized,
        estimate.PeriodsPerYear, estimate.NextVolatility,
        .. horizons.SelectMany(bars => Cells(Array.Find(estimate.Forecasts, forecast => forecast.Horizon == bars))),
        estimate.Pit, estimate.LogScore, estimate.ParameterVersion,
    ];

    private static CsvCell[] Cells(HorizonForecast forecast) => forecast.Horizon == 0
        ? ["", "", ""]
        : [forecast.Volatility, forecast.ValueAtRisk, forecast.ExpectedShortfall];
}
