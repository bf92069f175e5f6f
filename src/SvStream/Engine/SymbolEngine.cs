using System.Globalization;
using SvStream.Engine.Alerts;
using SvStream.Engine.Calendar;
using SvStream.Engine.Filtering;
using SvStream.Engine.Fitting;
using SvStream.Engine.Records;
using SvStream.Engine.Returns;
using SvStream.Engine.Settings;
using SvStream.Engine.State;
using SvStream.Engine.Ticks;

namespace SvStream.Engine;

/// <summary>
/// One symbol's state machine: screen, bars, returns, estimates, alerts. It has no I/O, clock or threads.
/// </summary>
internal sealed class SymbolEngine
{
    /// <summary>
    /// The format of <see cref="Transfer"/>. Any change to what it passes needs a new one, and a migration.
    /// </summary>
    public const int StateVersion = 1;

    private readonly string _symbol;
    private readonly SymbolSettings _settings;
    private readonly Screen _screen;
    private readonly BarBuilder _bars;
    private readonly TradingCalendar _calendar;
    private readonly ReturnMaker _returns;
    private readonly BreakVariance _breaks = new();
    private readonly Recalibration? _recalibration;
    private readonly Estimator _estimator;
    private readonly Episodes _episodes;
    private readonly BarWatch _barWatch;
    private readonly StaleWatch _staleWatch;
    private Action<Output> _emit;

    public SymbolEngine(string symbol, SymbolSettings settings, IFitRunner fits, Action<Output> emit)
    {
        (_symbol, _settings, _emit) = (symbol, settings, emit);
        Action<Output> relay = output => _emit(output);
        _bars = new BarBuilder(settings, OnBar);
        _screen = new Screen(symbol, settings, _bars, relay);
        _calendar = new TradingCalendar(settings);
        _returns = new ReturnMaker(settings, _calendar);
        _recalibration = settings.Parameters is null
            ? new Recalibration(symbol, settings, _calendar, fits, relay)
            : null;
        _estimator = new Estimator(symbol, settings, _calendar, _breaks, _recalibration);
        _episodes = new Episodes(symbol, relay);
        _barWatch = new BarWatch(settings, _breaks, _episodes);
        _staleWatch = new StaleWatch(settings, _calendar, _episodes);
    }

    /// <summary>Whether it has had a usable tick.</summary>
    public bool HasBegun => _screen.HasBegun;

    /// <summary>The records that still hold: the latest estimate, and the alerts that are firing.</summary>
    public IReadOnlyList<Output> Standing =>
        _estimator.Latest is { } latest ? [latest, .. _episodes.Firing] : _episodes.Firing;

    public void Accept(in Input input)
    {
        var before = _screen.Clock;
        _screen.Add(input);
        if (_screen.Clock > before)
        {
            _staleWatch.Ticked(before, _screen.Clock, _estimator.Seq);
        }
    }

    public void TimePassed(TimeSpan elapsed)
    {
        var before = _screen.Clock;
        _screen.TimePassed(elapsed);
        if (_screen.Clock > before)
        {
            _staleWatch.Ticked(before, _screen.Clock, _estimator.Seq);
        }

        _staleWatch.TimePassed(_screen.Clock, _screen.Silence, _estimator.Seq);
    }

    public void Finish() => _screen.Finish();

    /// <summary>
    /// Learns from past ticks in silence. The last bar stays open, as the live ticks may continue it.
    /// </summary>
    public void WarmUp(IEnumerable<Tick> history)
    {
        var emit = _emit;
        _emit = _ => { };
        foreach (var tick in history)
        {
            Accept(new Input(_symbol, tick));
        }

        _emit = emit;
        _episodes.Clear();
        _estimator.RestartCount();
    }

    /// <summary>Restarts the work that was under way when the state was saved.</summary>
    public void Resume() => _estimator.Resume();

    /// <summary>Parts of fixed size come first, so that a bar moves nothing large.</summary>
    public void Transfer(StateCodec state)
    {
        state.RequireSetting("symbol", _symbol);
        state.RequireSetting("--bar", _settings.Bar.ToString());
        state.RequireSetting("--returns", _settings.Returns ? "on" : "off");
        state.RequireSetting("--time-zone", _settings.TimeZone.Id);
        state.RequireSetting("--window", _settings.Window.ToString(CultureInfo.InvariantCulture));
        state.RequireSetting("--refit-every", _settings.RefitEvery.ToString(CultureInfo.InvariantCulture));
        state.RequireSetting("--filter", _settings.Filter.ToString());
        state.RequireSetting("--parameters", _settings.Parameters?.ToString() ?? "none");
        _calendar.Transfer(state);
        _recalibration?.Transfer(state);
        _estimator.Transfer(state);
        _returns.Transfer(state);
        _breaks.Transfer(state);
        _barWatch.Transfer(state);
        _staleWatch.Transfer(state);
        _bars.Transfer(state);
        _screen.Transfer(state);
        _episodes.Transfer(state);
    }

    private void OnBar(in Bar bar)
    {
        if (_returns.TryMake(bar, out var made))
        {
            var levelBefore = _estimator.Level;
            var estimate = _estimator.Take(made);
            _emit(estimate);
            _barWatch.Review(estimate, levelBefore);
            _staleWatch.NoteBar(made.Sample.Bars);
        }
    }
}
