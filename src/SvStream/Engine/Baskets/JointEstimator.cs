using SvStream.Engine.Fitting;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;
using SvStream.Engine.State;

namespace SvStream.Engine.Baskets;

/// <summary>Turns a basket's aligned bars into covariance records, under whichever parameters are in force.</summary>
internal sealed class JointEstimator(BasketSettings settings, IFitRunner fits, Action<Output> emit)
{
    private readonly JointRecalibration? _recalibration = settings.Parameters is null
        ? new(settings, fits, emit)
        : null;
    private readonly CorrelationDrift _drift = new(settings.Symbols.Count, settings.Memory);
    private JointTracker _tracker =
        settings.Parameters is { } given ? new(given) : JointTracker.Warming([], settings.Symbols.Count);

    private long _seq;

    public void Take(JointBar bar)
    {
        _seq++;

        // A bar in which no member was observed, such as the first after a break, leaves the belief as it is.
        var logScore = double.NaN;
        if (bar.Observed > 0)
        {
            // The score is that of the forecast that was published, even if a new model takes over at this bar.
            var forecaster = _drift.Apply(_tracker);
            _drift.Note(bar.Returns, _tracker);
            logScore = forecaster.Update(bar.Returns) + bar.LogJacobian;
            _tracker = forecaster == _tracker ? _tracker : forecaster.Under(_tracker.Model);
            _tracker = _recalibration?.Add(bar.Returns, _seq, _tracker) ?? _tracker;
        }

        var published = _drift.Apply(_tracker);
        var covariance = published.Covariance();
        emit(new Covariance
        {
            Basket = settings.Name,
            Symbols = settings.Symbols,
            Seq = _seq,
            Time = bar.Time,
            Missing = [.. settings.Symbols.Where((_, i) => double.IsNaN(bar.Returns[i]))],
            Volatility = Moments.Volatility(covariance),
            Correlation = Moments.Correlation(covariance),
            NextCovariance = published.NextCovariance(),
            Portfolio = settings.Weights is { } weights ? published.Portfolio(weights) : null,
            LogScore = logScore,
            ParameterVersion = _recalibration?.Version ?? 0,
        });
    }

    /// <summary>Restarts the work that was under way when the state was saved.</summary>
    public void Resume() => _recalibration?.Resume(_tracker);

    public void Transfer(StateCodec state)
    {
        _recalibration?.Transfer(state);
        state.Transfer(ref _seq);
        _drift.Transfer(state);
        _tracker = JointTracker.Pass(state, _tracker, settings.Symbols.Count);
        if (state.IsRestoring && settings.Parameters is { } given)
        {
            _tracker = _tracker.Under(given);
        }
    }
}
