using SvFilter;
using SvStream.Engine.Calendar;
using SvStream.Engine.Fitting;
using SvStream.Engine.Records;
using SvStream.Engine.Returns;
using SvStream.Engine.Settings;
using SvStream.Engine.State;

namespace SvStream.Engine.Filtering;

/// <summary>Turns a symbol's returns into its estimates, under whichever parameters are in force.</summary>
internal sealed class Estimator(
    string symbol,
    SymbolSettings settings,
    TradingCalendar calendar,
    BreakVariance breaks,
    Recalibration? recalibration)
{
    /// <summary>The normal quantile of a two-sided 90% band.</summary>
    private const double BandDeviations = 1.6448536269514722;

    /// <summary>A return that the model gives less than this chance, on its side or the other, is flagged.</summary>
    private const double OutlierChance = 1e-5;

    private static readonly Belief Unknown = new(double.NaN, double.NaN);

    private readonly Outlook _outlook = new(settings.Horizons, calendar, breaks);

    // A model that the user names is published as it is. Only auto is corrected.
    private readonly Correction _correction = new();
    private readonly bool _corrects = settings.Model is null && settings.Parameters is null;

    // Null until the price first moves, since there is no scale to start from.
    private Tracker? _tracker =
        settings.Parameters is { } given ? new Tracker(given, settings.Filter, DayProfile.Flat, 0) : null;

    private long _seq;
    private Reading _latest;

    public long Seq => _seq;

    /// <summary>The last estimate again, so that a restored symbol need not wait for a bar to be seen.</summary>
    public Estimate? Latest => _seq == 0 ? null : Describe(foresight: default);

    /// <summary>The fitted or given model in force.</summary>
    private Model? Model => _tracker is { IsFitted: true } ? _tracker.Model : null;

    /// <summary>The predicted variance of the next bar, as an average bar.</summary>
    public double Level => Corrected * (_tracker?.NextVariance ?? double.NaN);

    private double Corrected => _corrects ? _correction.Next : 1;

    public Estimate Take(in BarReturn bar)
    {
        _seq++;
        var sample = bar.Sample;
        var scale = _tracker?.ScaleOf(sample) ?? sample.Bars;
        var foresight = new Foresight(Level * scale, sample.Bars, scale);
        FilterStep? step = null;
        if (bar.IsFiltered)
        {
            breaks.NoteBar(sample.Return, sample.Bars);
            step = _tracker?.Update(sample, Corrected);
            if (step is { } scored && recalibration?.Version > 0)
            {
                _correction.Note(Corrected * sample.Return * sample.Return / foresight.Variance, scored.Pit);
            }

            if (recalibration?.Add(bar, _seq, _tracker) is { } swapped)
            {
                // The scores stay those of the forecast that was published; the beliefs are the new model's.
                _tracker = swapped;
                var (logScore, pit) = (step?.LogScore ?? double.NaN, step?.Pit ?? double.NaN);
                step = swapped.Update(sample, 1) with { LogScore = logScore, Pit = pit };
            }
        }
        else if (bar.Marks == BarMarks.Break)
        {
            breaks.NoteBreak(sample.Return);
        }

        // A bar that was not filtered leaves the belief as it was predicted.
        _latest = step is { } filtered
            ? new(bar, filtered.Filtered, filtered.Variance, filtered.Pit, filtered.LogScore)
            : new(bar, _tracker?.Next ?? Unknown, _tracker?.NextVariance ?? 0, double.NaN, double.NaN);
        return Describe(foresight);
    }

    public void Resume() => recalibration?.Resume(_tracker);

    public void Transfer(StateCodec state)
    {
        state.Transfer(ref _seq);
        _latest = _latest.Pass(state);
        _correction.Transfer(state);
        if (state.Pass(_tracker is not null))
        {
            _tracker = Tracker.Pass(state, _tracker, settings.Filter);
        }
    }

    /// <summary>Makes the next estimate the first.</summary>
    public void RestartCount() => _seq = 0;

    private Estimate Describe(Foresight foresight)
    {
        var (bar, belief, variance, pit, logScore) = _latest;
        belief = belief with { Mean = belief.Mean + Math.Log(Corrected) };
        var level = Corrected * variance;
        var factor = _tracker?.Profile.At(bar.LocalStart) ?? 1;
        var deviation = Math.Sqrt(belief.Variance);
        var (nextFactor, periods) = (1.0, calendar.PeriodsPerYear);
        var forecasts = _tracker is null
            ? _outlook.Still()
            : _outlook.From(_tracker, _corrects ? _correction : null, bar.LocalStart, out nextFactor);
        double Quantile(double z) => level == 0 ? 0 : Math.Sqrt(factor * Math.Exp(belief.Mean + z * deviation));

        return new Estimate
        {
            Symbol = symbol,
            Seq = _seq,
            Time = bar.Time,
            Close = bar.Close,
            Return = bar.Sample.Return,
            Status = bar.IsFlat ? SymbolStatus.Flat
                : recalibration?.Version == 0 ? SymbolStatus.Warming
                : SymbolStatus.Ok,
            Flags = bar.Marks | (2 * Math.Min(pit, 1 - pit) < OutlierChance ? BarMarks.Outlier : 0),
            LogVariance = belief.Mean,
            LogVarianceSd = deviation,
            Volatility = Math.Sqrt(factor * level),
            VolatilityLow = Quantile(-BandDeviations),
            VolatilityHigh = Quantile(BandDeviations),
            Annualized = Math.Sqrt(level * periods * breaks.Markup),
            PeriodsPerYear = periods,
            NextVolatility = _tracker is null ? 0 : Math.Sqrt(nextFactor * Level),
            Forecasts = forecasts,
            Pit = pit,
            LogScore = logScore,
            ParameterVersion = recalibration?.Version ?? 0,
            Model = Model,
            Foresight = foresight,
            Resolution = bar.Sample.Resolution,
        };
    }
}
