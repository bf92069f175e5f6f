using System.Reactive.Linq;
using System.Reactive.Subjects;
using SvStream.Engine;
using SvStream.Engine.Baskets;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;
using SvStream.Hosting;
using SvStream.Streaming;

namespace SvStream.Demo;

/// <summary>Feeds the engine the simulated market's past at full speed, and then its present as it happens.</summary>
internal sealed class DemoLoop(
    DemoMarket market,
    Func<string, SymbolSettings> settingsFor,
    IReadOnlyList<BasketSettings> baskets,
    Limits limits,
    Ticker ticker)
{
    /// <summary>Further behind than this, as after a laptop's sleep, the loop is catching up.</summary>
    private static readonly TimeSpan Freshness = TimeSpan.FromSeconds(5);

    public void Run(ServiceLink link, CancellationToken stop)
    {
        var due = DateTime.UtcNow;
        using var fits = new FitPool(link.ObserveFit);
        using var inputs = new Subject<Input>();
        var outputs = inputs
            .Through(
                emit => new Market(settingsFor, new SymbolQuota(limits), fits, emit),
                emit => new BasketSet(baskets, null, fits, emit))
            .Publish();
        outputs.Subscribe(link.Outputs);
        outputs.Subscribe(ticker.Accept);
        outputs.OfType<Estimate>().Where(_ => link.Live).Subscribe(_ => link.ObserveLatency(DateTime.UtcNow - due));
        using var connection = outputs.Connect();
        ticker.Dashboard = link.Address;
        link.Ready();
        foreach (var input in market.Ticks(DateTime.UtcNow).TakeWhile(_ => !stop.IsCancellationRequested))
        {
            due = input.Tick.Time!.Value;
            var early = due - DateTime.UtcNow;
            if (early > TimeSpan.Zero)
            {
                stop.WaitHandle.WaitOne(early < Freshness ? early : Freshness);
            }

            link.Live = -early < Freshness;
            link.CountTicks();
            inputs.OnNext(input);
        }
    }
}
