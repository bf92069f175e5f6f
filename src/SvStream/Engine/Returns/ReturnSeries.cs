using SvFilter;
using SvStream.Engine.Calendar;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;
using SvStream.Engine.Ticks;

namespace SvStream.Engine.Returns;

/// <summary>
/// Gathers all of a symbol's returns for one fit, through the same screen, bars and calendar as the stream.
/// </summary>
internal sealed class ReturnSeries
{
    private readonly Screen _screen;
    private readonly TradingCalendar _calendar;
    private readonly ReturnMaker _maker;
    private readonly List<BarReturn> _returns = [];

    /// <param name="symbol">Named in rejects.</param>
    /// <param name="settings">How ticks become returns.</param>
    /// <param name="rejected">Gets each <see cref="Reject"/>.</param>
    public ReturnSeries(string symbol, SymbolSettings settings, Action<Output> rejected)
    {
        _calendar = new TradingCalendar(settings);
        _maker = new ReturnMaker(settings, _calendar);
        _screen = new Screen(symbol, settings, new BarBuilder(settings, OnBar), rejected);
    }

    /// <summary>One for each closed bar after the first, as the stream has one estimate.</summary>
    public IReadOnlyList<BarReturn> Returns => _returns;

    public double PeriodsPerYear => _calendar.PeriodsPerYear;

    public void Accept(in Input input) => _screen.Add(input);

    public void Finish() => _screen.Finish();

    /// <summary>
    /// The returns that are filtered, with a gap scaled to one bar. No time-of-day profile is taken out.
    /// </summary>
    public Observation[] ToObservations() =>
        [.. _returns.Where(made => made.IsFiltered).Select(made => made.Sample.ToObservation(made.Sample.Bars))];

    private void OnBar(in Bar bar)
    {
        if (_maker.TryMake(bar, out var made))
        {
            _returns.Add(made);
        }
    }
}
