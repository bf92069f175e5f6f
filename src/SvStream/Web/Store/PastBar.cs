using System.Runtime.InteropServices;
using SvStream.Engine.Records;

namespace SvStream.Web.Store;

/// <summary>What the charts need of an estimate, in 48 bytes where the record takes over 300.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly struct PastBar(Estimate estimate, Estimate? previous)
{
    private readonly long _ticks = estimate.Time?.Ticks ?? -1;

    public DateTime? Time => _ticks < 0 ? null : new DateTime(_ticks, DateTimeKind.Utc);

    public double Close { get; } = estimate.Close;

    public float Return { get; } = (float)estimate.Return;

    public float Volatility { get; } = (float)estimate.Volatility;

    public float VolatilityLow { get; } = (float)estimate.VolatilityLow;

    public float VolatilityHigh { get; } = (float)estimate.VolatilityHigh;

    public float Annualized { get; } = (float)estimate.Annualized;

    /// <summary>This return's value at risk as the bar before foresaw it, or NaN if it did not.</summary>
    public float ValueAtRisk { get; } = (float)Foreseen(estimate, previous);

    public int ParameterVersion { get; } = estimate.ParameterVersion;

    /// <summary>The figure that the dashboard ranks and draws: a year's volatility where a year is known.</summary>
    public float Level => float.IsFinite(Annualized) ? Annualized : Volatility;

    private static double Foreseen(Estimate estimate, Estimate? previous)
    {
        // A forecast for one bar says nothing of a return that spans a gap or was not filtered.
        if (previous is null || double.IsNaN(estimate.Pit) || estimate.Flags.HasFlag(BarMarks.Gap))
        {
            return double.NaN;
        }

        var next = Array.FindIndex(previous.Forecasts, static forecast => forecast.Horizon == 1);
        return next < 0 ? double.NaN : previous.Forecasts[next].ValueAtRisk;
    }
}
