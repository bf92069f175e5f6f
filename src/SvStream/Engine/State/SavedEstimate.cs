using SvStream.Engine.Records;

namespace SvStream.Engine.State;

/// <summary>Saves a symbol's latest estimate, so that a restored symbol need not wait for a bar to be seen.</summary>
internal static class SavedEstimate
{
    /// <summary>More horizons than this can only come from damage.</summary>
    private const int MostForecasts = 1 << 16;

    /// <summary>Passes the published fields. When restoring, <paramref name="latest"/> is null.</summary>
    public static Estimate? Pass(StateCodec state, string symbol, Estimate? latest)
    {
        if (!state.Pass(latest is not null))
        {
            return null;
        }

        var count = state.PassCount(latest?.Forecasts.Length ?? 0, MostForecasts);
        var forecasts = latest?.Forecasts ?? new HorizonForecast[count];
        var passed = new Estimate
        {
            Symbol = symbol,
            Seq = state.Pass(latest?.Seq ?? 0),
            Time = state.Pass(latest?.Time),
            Close = Number(latest?.Close),
            Return = Number(latest?.Return),
            Status = (SymbolStatus)state.PassCount((int)(latest?.Status ?? 0), (int)SymbolStatus.Flat),
            Flags = state.Pass(latest?.Flags ?? 0),
            LogVariance = Number(latest?.LogVariance),
            LogVarianceSd = Number(latest?.LogVarianceSd),
            Volatility = Number(latest?.Volatility),
            VolatilityLow = Number(latest?.VolatilityLow),
            VolatilityHigh = Number(latest?.VolatilityHigh),
            Annualized = Number(latest?.Annualized),
            PeriodsPerYear = Number(latest?.PeriodsPerYear),
            NextVolatility = Number(latest?.NextVolatility),
            Forecasts = Array.ConvertAll(forecasts, each => new HorizonForecast(
                state.Pass(each.Horizon),
                Number(each.Volatility),
                Number(each.ValueAtRisk),
                Number(each.ExpectedShortfall))),
            Pit = Number(latest?.Pit),
            LogScore = Number(latest?.LogScore),
            ParameterVersion = state.Pass(latest?.ParameterVersion ?? 0),
        };
        return latest ?? passed;

        double Number(double? value) => state.Pass(value ?? 0);
    }
}
