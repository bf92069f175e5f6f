using System.Buffers;
using SvFilter;
using SvStream.Engine.Calendar;
using SvStream.Engine.Records;
using SvStream.Engine.Returns;

namespace SvStream.Engine.Filtering;

/// <summary>
/// Forecasts along the bars to come: through the time-of-day profile, and across the market's closes.
/// </summary>
internal sealed class Outlook(IReadOnlyList<int> horizons, TradingCalendar calendar, BreakVariance breaks)
{
    private readonly int[] _horizons = [.. horizons];
    private readonly int _longest = horizons.Max();

    /// <summary>The forecasts of a price that has never moved.</summary>
    public HorizonForecast[] Still() => Array.ConvertAll(_horizons, horizon => new HorizonForecast(horizon, 0, 0, 0));

    /// <param name="tracker">The filter, which has seen the bar.</param>
    /// <param name="correction">Factors on the filter's variance, if any.</param>
    /// <param name="localStart">The bar's start on the local clock; 0 unless it is an intraday bar.</param>
    /// <param name="nextFactor">The next bar's time-of-day factor.</param>
    public HorizonForecast[] From(Tracker tracker, Correction? correction, long localStart, out double nextFactor)
    {
        var rented = ArrayPool<double>.Shared.Rent(_longest);
        var scales = rented.AsSpan(0, _longest);
        scales.Fill(nextFactor = 1);
        correction?.Fill(scales);
        if (localStart != 0 && calendar.IsIntraday)
        {
            var (length, oneBreak) = (calendar.BarLength, breaks.InBars);
            for (var i = 0; i < scales.Length; i++)
            {
                var closes = calendar.StepAhead(ref localStart, length);
                var factor = tracker.Profile.At(localStart);
                nextFactor = i == 0 ? factor : nextFactor;

                // The return over a break ends with the first bar after it, so that bar is part of what was learnt.
                scales[i] *= closes ? Math.Max(oneBreak, factor) : factor;
            }
        }

        var forecasts = _horizons.Length <= 32 ? stackalloc Forecast[_horizons.Length] : new Forecast[_horizons.Length];
        tracker.Forecast(_horizons, scales, forecasts);
        ArrayPool<double>.Shared.Return(rented);
        var published = new HorizonForecast[forecasts.Length];
        for (var i = 0; i < published.Length; i++)
        {
            var (horizon, volatility, valueAtRisk, expectedShortfall) = forecasts[i];
            published[i] = new HorizonForecast(horizon, volatility, valueAtRisk, expectedShortfall);
        }

        return published;
    }
}
