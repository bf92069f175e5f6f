using SvFilter;
using SvStream.Engine.Calendar;
using SvStream.Engine.Records;
using SvStream.Engine.Returns;
using SvStream.Engine.State;

namespace SvStream.Engine.Filtering;

/// <summary>A bar, and what the filter made of it. With the rest of the state, it gives the bar's estimate.</summary>
/// <param name="Bar">The bar.</param>
/// <param name="Belief">The belief about its log variance, as an average bar and before any correction.</param>
/// <param name="Variance">Its expected variance, likewise.</param>
/// <param name="Pit">Its return's place in the forecast; NaN if it was not filtered.</param>
/// <param name="LogScore">Its return's log density, likewise.</param>
internal readonly record struct Reading(BarReturn Bar, Belief Belief, double Variance, double Pit, double LogScore)
{
    /// <summary>Passes what an estimate publishes.</summary>
    public Reading Pass(StateCodec state)
    {
        var bar = new BarReturn(
            state.Pass(Bar.Time),
            state.Pass(Bar.Close),
            default(Sample) with { Return = state.Pass(Bar.Sample.Return) },
            state.Pass(Bar.Marks),
            state.Pass(Bar.IsFlat),
            state.Pass(Bar.LocalStart));
        state.Require(bar.Marks is >= 0 and < BarMarks.Outlier, "the last bar's flags");
        state.Require(bar.LocalStart == 0 || LocalClock.Covers(bar.LocalStart), "the last bar's start");
        var passed = new Reading(bar, state.Pass(Belief), state.Pass(Variance), state.Pass(Pit), state.Pass(LogScore));
        return state.IsRestoring ? passed : this;
    }
}
