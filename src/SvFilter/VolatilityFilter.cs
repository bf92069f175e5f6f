using SvFilter.Filters;
using SvFilter.Parts;

namespace SvFilter;

/// <summary>
/// Follows one series' volatility, one observation at a time. Updates and forecasts allocate nothing after the first.
/// One thread may use a filter at a time.
/// </summary>
public abstract class VolatilityFilter
{
    private double _previous;

    private protected VolatilityFilter(Model model, FilterKind kind)
    {
        Model = model;
        Kind = kind;
    }

    /// <summary>The model that it filters under.</summary>
    public Model Model { get; }

    /// <summary>How it does so.</summary>
    public FilterKind Kind { get; }

    /// <summary>The belief about the next bar's log variance.</summary>
    public Belief Next { get; private protected set; }

    /// <summary>E[exp(h)] for the next bar.</summary>
    public virtual double NextVariance => Next.ExpectedVariance;

    /// <summary>How many numbers <see cref="SaveState"/> writes. It depends only on the model and the kind.</summary>
    public int StateLength => 3 + Masses.Length;

    /// <summary>The belief about the last bar that was observed.</summary>
    internal Belief Filtered { get; private protected set; }

    /// <summary>The regression of the next bar's h on the last bar's, which smoothing runs backwards.</summary>
    internal double Carry { get; private protected set; }

    private protected virtual double FilteredVariance => Filtered.ExpectedVariance;

    /// <summary>The state beyond the mean and variance.</summary>
    private protected virtual Span<double> Masses => [];

    /// <summary>Makes a filter that starts from the model's stationary law.</summary>
    public static VolatilityFilter Create(Model model, FilterKind kind = FilterKind.Laplace)
    {
        ArgumentNullException.ThrowIfNull(model);
        VolatilityFilter filter = kind switch
        {
            FilterKind.Laplace or FilterKind.LaplaceMode => new LaplaceFilter(model, kind),
            FilterKind.Kalman => new KalmanFilter(model),
            FilterKind.Grid => new GridFilter(model),
            _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "There is no such filter."),
        };
        filter.Reset(model.Stationary);
        return filter;
    }

    /// <summary>Takes in the next bar.</summary>
    /// <param name="observation">The bar, or just its return.</param>
    /// <param name="regressors">Its outside variables, if the model's mean has any. Left out, they are 0.</param>
    /// <exception cref="ArgumentException">The return is not finite. The filter is then as it was.</exception>
    public FilterStep Update(Observation observation, ReadOnlySpan<double> regressors = default)
    {
        var scores = Absorb(Read(observation, regressors), Scoring.ReturnAndPit);
        return new FilterStep(Filtered, FilteredVariance, Next, NextVariance, scores.LogScore, scores.Pit);
    }

    /// <summary>
    /// Does what <see cref="Update"/> does, faster, and gives only <see cref="FilterStep.LogScore"/>.
    /// </summary>
    public double Advance(Observation observation, ReadOnlySpan<double> regressors = default) =>
        Absorb(Read(observation, regressors), Scoring.Return).LogScore;

    /// <summary>
    /// Takes in a series, and gives the belief about each bar's log variance given all of it: the backward pass of
    /// Shimada and Tsukuda (2004), equations 22 to 24, which after the Kalman filter is the Kalman smoother.
    /// </summary>
    /// <param name="observations">The series.</param>
    /// <param name="regressors">A series for each outside variable in the model's mean.</param>
    public Belief[] Smooth(
        ReadOnlySpan<Observation> observations, IReadOnlyList<IReadOnlyList<double>>? regressors = null)
    {
        var beliefs = new Belief[observations.Length];
        var steps = new (Belief Next, double Gain)[observations.Length];
        for (var t = 0; t < beliefs.Length; t++)
        {
            LogLikelihood(observations[t], Row(regressors, t));
            (beliefs[t], steps[t]) = (Filtered, (Next, Carry * Filtered.Variance / Next.Variance));
        }

        for (var t = beliefs.Length - 2; t >= 0; t--)
        {
            var (next, gain) = steps[t];
            beliefs[t] = new Belief(
                beliefs[t].Mean + gain * (beliefs[t + 1].Mean - next.Mean),
                beliefs[t].Variance + gain * gain * (beliefs[t + 1].Variance - next.Variance)).Bounded;
        }

        return beliefs;
    }

    /// <summary>Steps over bars that were not observed.</summary>
    public void Skip(int bars = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(bars);
        if (bars > 0)
        {
            var decay = Math.Pow(Model.Phi, bars);
            Diffuse(decay, Model.Stationary.Variance * (1 - decay * decay));
            _previous = 0;
        }
    }

    /// <summary>Adds to the variance of the belief about the next bar, so that the filter adapts faster.</summary>
    public void Widen(double variance)
    {
        if (!(variance >= 0 && double.IsFinite(variance)))
        {
            throw new ArgumentOutOfRangeException(nameof(variance), variance, "It must be finite and not negative.");
        }

        Diffuse(1, variance);
    }

    /// <summary>Forgets the past, and starts from this belief about the next bar.</summary>
    public void Reset(Belief next)
    {
        Check(next);
        _previous = 0;
        Start(next.Bounded);
    }

    /// <summary>Writes the first <see cref="StateLength"/> numbers of a span.</summary>
    public void SaveState(Span<double> state)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(state.Length, StateLength);
        (state[0], state[1], state[2]) = (Next.Mean, Next.Variance, _previous);
        Masses.CopyTo(state[3..]);
    }

    /// <summary>Goes on, bit for bit, from the saved state of a filter of the same model and kind.</summary>
    public void RestoreState(ReadOnlySpan<double> state)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(state.Length, StateLength);
        var next = new Belief(state[0], state[1]);
        Check(next);
        (Next, _previous) = (next, state[2]);
        state[3..].CopyTo(Masses);
    }

    /// <summary>Forecasts the sum of the next returns.</summary>
    /// <param name="horizon">How many, from 1. The work is in proportion.</param>
    public Forecast Forecast(int horizon)
    {
        Forecast forecast = default;
        Forecast([horizon], new Span<Forecast>(ref forecast), []);
        return forecast;
    }

    /// <summary>Forecasts at several horizons, in any order, for the work of the longest.</summary>
    /// <param name="horizons">How many returns each sums.</param>
    /// <param name="forecasts">Receives one forecast for each horizon.</param>
    /// <param name="multipliers">
    /// Known factors on the variance of the next bars, such as the time of day's. Bars beyond the span have 1.
    /// </param>
    public void Forecast(ReadOnlySpan<int> horizons, Span<Forecast> forecasts, ReadOnlySpan<double> multipliers)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(forecasts.Length, horizons.Length);
        foreach (var horizon in horizons)
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(horizon);
        }

        // A grid's law is not Gaussian: take the Gaussian that has its expected variance.
        var next = Masses.IsEmpty ? Next : Next with { Mean = Math.Log(NextVariance) - Next.Variance / 2 };
        Model.Forecaster.Forecast(next, _previous, horizons, forecasts, multipliers);
    }

    /// <summary>One bar's regressors, from a series for each.</summary>
    internal static double[] Row(IReadOnlyList<IReadOnlyList<double>>? regressors, int t) =>
        regressors is null ? [] : [.. regressors.Select(series => series[t])];

    /// <summary>Updates, and gives the log predictive density of all that the model reads of the bar.</summary>
    internal double LogLikelihood(in Observation observation, ReadOnlySpan<double> regressors) =>
        Absorb(Read(observation, regressors), Scoring.Everything).LogScore;

    private protected abstract (double LogScore, double Pit) Absorb(in Reading<double> reading, Scoring scoring);

    private protected virtual void Start(Belief next) => Next = next;

    /// <summary>Moves h to mu + decay·(h − mu), plus noise of this variance.</summary>
    private protected virtual void Diffuse(double decay, double variance) =>
        Next = new Belief(Model.Mu + decay * (Next.Mean - Model.Mu), decay * decay * Next.Variance + variance).Bounded;

    private static void Check(Belief next)
    {
        if (!double.IsFinite(next.Mean) || !(next.Variance >= 0))
        {
            throw new ArgumentException("A belief needs a finite mean and a variance that is not negative.");
        }
    }

    private Reading<double> Read(in Observation observation, ReadOnlySpan<double> regressors)
    {
        if (!regressors.IsEmpty && regressors.Length != Model.Parts.RegressorCount)
        {
            throw new ArgumentException($"The model has {Model.Parts.RegressorCount} regressors.", nameof(regressors));
        }

        var location = Model.Location(_previous, regressors);
        if (!double.IsFinite(observation.Return) || !double.IsFinite(location))
        {
            throw new ArgumentException("A return and its regressors must be finite. Call Skip for a missing one.");
        }

        _previous = Math.Clamp(observation.Return, -1e60, 1e60);
        return Reading.Of(observation, Model.Parts, location);
    }
}
