using SvFilter;
using SvStream.Engine.Calendar;

namespace SvStream.Engine.Returns;

/// <summary>What the model learns from one bar, before any scaling.</summary>
/// <param name="Return">The log return, or with <c>--returns</c> the value given.</param>
/// <param name="RangeRoot">The root of the Rogers–Satchell statistic; 0 without a usable range.</param>
/// <param name="Resolution">Half a price step as a return, where a zero stands for a smaller move; else 0.</param>
/// <param name="Volume">The size traded, or NaN.</param>
/// <param name="MinuteOfDay">The bar's start on the local clock; 0 unless it is an intraday bar.</param>
/// <param name="Bars">The bars that the return spans.</param>
internal readonly record struct Sample(
    double Return,
    float RangeRoot,
    float Resolution,
    float Volume,
    ushort MinuteOfDay,
    ushort Bars)
{
    /// <summary>This return's variance over that of one average bar.</summary>
    public double Scale(DayProfile profile, long barLength) => profile.Scale(MinuteOfDay, Bars, barLength);

    /// <summary>The bar as the model sees it, given its variance over that of the model's bar.</summary>
    public Observation ToObservation(double scale) =>
        new Observation(Return, (double)RangeRoot * RangeRoot, Resolution, Volume / Bars).Scale(1 / Math.Sqrt(scale));
}
