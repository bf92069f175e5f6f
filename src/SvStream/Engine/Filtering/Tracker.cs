using SvFilter;
using SvStream.Engine.Calendar;
using SvStream.Engine.Fitting;
using SvStream.Engine.Returns;
using SvStream.Engine.State;

namespace SvStream.Engine.Filtering;

/// <summary>A filter with the scales that carry a symbol's returns to its model's: what a hot swap replaces.</summary>
/// <param name="model">The model of one average bar.</param>
/// <param name="kind">The filter.</param>
/// <param name="profile">The time-of-day profile that the model was fitted with.</param>
/// <param name="barLength">The length of a bar in ticks, which places the empty bars of a gap in the profile.</param>
/// <param name="unit">The variance of the symbol's average bar over that of the model's.</param>
internal sealed class Tracker(Model model, FilterKind kind, DayProfile profile, long barLength, double unit = 1)
{
    /// <summary>Parameters typical of markets, for a symbol with too few returns to have its own.</summary>
    private static readonly Model Typical = Model.Create("t", 0, 0.98, 0.15, 8);

    /// <summary>The mean absolute return under <see cref="Typical"/>.</summary>
    private const double TypicalMove = 0.82;

    /// <summary>The filter refuses more. Only absurd prices or steps come near it.</summary>
    private const double LargestScale = 1e59;

    private readonly VolatilityFilter _filter = VolatilityFilter.Create(model, kind);

    public Model Model => model;

    public bool IsFitted => !ReferenceEquals(model, Typical);

    public DayProfile Profile => profile;

    /// <summary>The belief about the log variance of the next bar, as an average bar.</summary>
    public Belief Next => InUnit(_filter.Next);

    public double NextVariance => unit * _filter.NextVariance;

    /// <summary>A tracker with typical parameters, at the level of these returns.</summary>
    public static Tracker Warming(Stretch returns, FilterKind kind, DayProfile profile, long barLength)
    {
        var moves = 0.0;
        for (var i = 0; i < returns.Length; i++)
        {
            var move = Math.Max(Math.Abs(returns[i].Return), returns[i].Resolution / 2);
            moves += move / Math.Sqrt(returns[i].Scale(profile, barLength));
        }

        var level = Math.Max(moves / returns.Length / TypicalMove, 1e-100);
        return new Tracker(Typical, kind, profile, barLength, level * level);
    }

    /// <inheritdoc cref="StateCodec.Pass{T}"/>
    public static Tracker Pass(StateCodec state, Tracker? saved, FilterKind kind)
    {
        var tracker = saved ?? new Tracker(Typical, FilterKind.Laplace, DayProfile.Flat, 0);
        try
        {
            return tracker.Pass(state, kind);
        }
        catch (Exception error) when (state.IsRestoring && error is ArgumentException or FormatException)
        {
            throw SavedStateException.Damaged("its model is impossible", error);
        }
    }

    public double ScaleOf(in Sample sample) => sample.Scale(profile, barLength);

    /// <summary>
    /// Filters a return. The beliefs and variances are of an average bar; the scores, of the return as it was.
    /// </summary>
    /// <param name="sample">The return.</param>
    /// <param name="bias">
    /// A factor on the variance of the forecast that is scored. The filter does not learn of it.
    /// </param>
    public FilterStep Update(in Sample sample, double bias)
    {
        var scale = unit * ScaleOf(sample);

        // A zero that the filter takes for a small move is still scored by the density at zero, like any other return.
        var isCensored = sample.Return == 0 && sample.Resolution > 0;
        FilterStep? trial = bias != 1 || isCensored ? Try(sample.Return / Math.Sqrt(bias * scale)) : null;
        var step = _filter.Update(sample.ToObservation(scale));
        var scored = trial ?? step;
        return new FilterStep(
            InUnit(step.Filtered),
            unit * step.Variance,
            InUnit(step.Next),
            unit * step.NextVariance,
            scored.LogScore - Math.Log(bias * scale) / 2,
            scored.Pit);
    }

    /// <summary>Filters returns, and gives the sum of their log scores.</summary>
    public double Run(Stretch samples)
    {
        var (score, lastScale, logScale) = (0.0, 1.0, 0.0);
        for (var i = 0; i < samples.Length; i++)
        {
            var sample = samples[i];
            var scale = unit * ScaleOf(sample);
            (lastScale, logScale) = (scale, scale == lastScale ? logScale : Math.Log(scale));
            score += _filter.Advance(sample.ToObservation(scale)) - logScale / 2;
        }

        return score;
    }

    /// <summary>
    /// A tracker of the same model and scales that has seen nothing. It is safe to ask from any thread.
    /// </summary>
    public Tracker Afresh() => new(model, kind, profile, barLength, unit);

    /// <param name="horizons">Bars ahead.</param>
    /// <param name="scales">Each coming bar's variance over that of an average bar. It is overwritten.</param>
    /// <param name="forecasts">Gets one for each horizon.</param>
    public void Forecast(ReadOnlySpan<int> horizons, Span<double> scales, Span<Forecast> forecasts)
    {
        foreach (ref var scale in scales)
        {
            scale = Math.Min(scale * unit, LargestScale);
        }

        _filter.Forecast(horizons, forecasts, scales);
    }

    /// <summary>What the filter would make of a return, leaving it as it was.</summary>
    private FilterStep Try(double y)
    {
        Span<double> saved = stackalloc double[_filter.StateLength];
        _filter.SaveState(saved);
        var step = _filter.Update(y);
        _filter.RestoreState(saved);
        return step;
    }

    private Belief InUnit(Belief belief) => unit == 1 ? belief : belief with { Mean = belief.Mean + Math.Log(unit) };

    private Tracker Pass(StateCodec state, FilterKind wanted)
    {
        var passedProfile = profile.Pass(state);
        var (passedLength, passedUnit) = (state.Pass(barLength), state.Pass(unit));
        state.Require(passedLength >= 0 && passedUnit is > 1e-250 and < 1e100, "the model's scale");

        var parts = state.Pass(model.Parts.ToString());
        var values = state.IsRestoring ? new double[ModelParts.Parse(parts).ParameterNames.Count] : [.. model.Values];
        state.Transfer<double>(values);
        state.Require(Array.TrueForAll(values, value => Math.Abs(value) is 0 or (> 1e-100 and < 1e100)), "a parameter");
        var tracker = this;
        if (state.IsRestoring)
        {
            var restored = Model.Create(parts, values);
            tracker = new Tracker(
                restored.Equals(Typical) ? Typical : restored, wanted, passedProfile, passedLength, passedUnit);
        }

        var belief = new double[tracker._filter.StateLength];
        tracker._filter.SaveState(belief);
        state.Transfer<double>(belief);
        var isWithinReach = Math.Abs(belief[0]) <= 300 || Math.Abs(belief[0] - tracker.Model.Mu) < 100;
        state.Require(Array.TrueForAll(belief, double.IsFinite) && isWithinReach && belief[1] < 1e12, "the belief");
        state.Require(Math.Abs(tracker.Model.Mu) < 1e6 && tracker.Model.Sigma < 1e3, "the model");
        if (state.IsRestoring)
        {
            tracker._filter.RestoreState(belief);
        }

        return tracker;
    }
}
