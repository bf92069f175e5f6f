using SvStream.Engine;
using SvStream.Engine.Fitting;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;
using SvStream.Formats.Writing;

namespace SvStream.Tests.Engine;

/// <summary>Feeds one symbol's ticks straight to the engine, and keeps what comes out.</summary>
internal sealed class Rig : IOriginalText
{
    public const string Symbol = "ACME";

    /// <summary>A Monday's midnight.</summary>
    public static readonly DateTime Start = new(2024, 1, 8, 0, 0, 0, DateTimeKind.Utc);

    public static readonly SymbolSettings Rows = new() { Bar = BarSize.Rows };
    public static readonly SymbolSettings Returns = Rows with { Returns = true };

    private long _line;

    public Rig(SymbolSettings? settings = null, IFitRunner? fits = null, Limits? limits = null)
    {
        var quota = new SymbolQuota(limits ?? new Limits());
        Market = new Market(_ => settings ?? new SymbolSettings(), quota, fits ?? InlineFits.Instance, Outputs.Add);
    }

    public Market Market { get; }

    public List<Output> Outputs { get; } = [];

    public List<Estimate> Estimates => [.. Outputs.OfType<Estimate>()];

    public List<Reject> Rejects => [.. Outputs.OfType<Reject>()];

    public List<Alert> Alerts => [.. Outputs.OfType<Alert>()];

    public List<Alert> Fired => Alerts.FindAll(alert => alert.State == AlertState.Firing);

    public List<Calibration> Calibrations => [.. Outputs.OfType<Calibration>()];

    /// <summary>The records of one kind, as they are published.</summary>
    public List<string> Json<T>()
        where T : Output => [.. Outputs.OfType<T>().Select(RecordJson.ToText)];

    public static Rig Replay(IEnumerable<Tick> ticks, SymbolSettings? settings = null) =>
        new Rig(settings).Feed(ticks).Finish();

    public static Rig Replay(IEnumerable<double> returns, SymbolSettings? settings = null) =>
        Replay(returns.Select(y => new Tick(null, y)), settings ?? Returns);

    public Rig Feed(params IEnumerable<Tick> ticks)
    {
        foreach (var tick in ticks)
        {
            Market.Accept(new Input(Symbol, tick, Origin.Line(++_line), this));
        }

        return this;
    }

    /// <summary>Lets wall time pass, a step at a time as a host does.</summary>
    public Rig Wait(TimeSpan span, TimeSpan? step = null)
    {
        var each = step ?? TimeSpan.FromMilliseconds(250);
        for (var left = span; left > TimeSpan.Zero; left -= each)
        {
            Market.TimePassed(each);
        }

        return this;
    }

    public Rig Finish()
    {
        Market.Finish();
        return this;
    }

    /// <summary>Drops the symbol from memory, and brings it back from its saved bytes.</summary>
    public void Restart()
    {
        var state = Market.Save(Symbol);
        Market.Remove(Symbol);
        Market.Restore(Symbol, state);
    }

    string IOriginalText.Read(in Input input) => FormattableString.Invariant($"price={input.Tick.Price}");
}
