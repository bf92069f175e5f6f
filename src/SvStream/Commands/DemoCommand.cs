using System.Text;
using SvStream.Demo;
using SvStream.Engine.Settings;
using SvStream.Hosting;
using SvStream.Settings;
using SvStream.Telemetry;

namespace SvStream.Commands;

internal sealed class DemoCommand : ICommand
{
    private const int BarsBetweenPrints = 5;

    private static readonly Setting<int> Seed = new("seed", 1, Parse.Whole(0), "Chooses the simulated prices.")
    { Flag = "--seed", Placeholder = "N" };

    public string Name => "demo";

    public string Summary => "Run the service on a built-in simulated market, with no broker.";

    public IEnumerable<Setting> Flags =>
    [
        .. ServiceOptions.All,
        .. AlertOptions.All,
        .. EngineOptions.All.Except(EngineOptions.Series),
        .. BasketOptions.All,
        Seed,
    ];

    public IEnumerable<string> Examples =>
    [
        "svstream demo",
        "svstream demo --http 127.0.0.1:8080 --alertmanager http://localhost:9093",
    ];

    public async Task RunAsync(Invocation run)
    {
        var terminal = run.Terminal;
        var settings = ServiceOptions.Read(run.Settings);
        var ticker = new Ticker();
        var given = EngineOptions.Read(run.Settings, new BarSize(DemoMarket.Bar));
        SymbolSettings SettingsFor(string symbol) => DemoMarket.Adapt(given(symbol));
        var market = new DemoMarket(run.Get(Seed));
        var baskets = BasketOptions.Read(run.Settings, SettingsFor, DemoMarket.Basket);
        if (baskets.SelectMany(basket => basket.Symbols).Except(market.Symbols).FirstOrDefault() is { } stranger)
        {
            throw new UsageException($"the demo has no symbol {stranger}, only {string.Join(", ", market.Symbols)}");
        }

        var loop = new DemoLoop(market, SettingsFor, baskets, settings.Limits, ticker);

        var level = run.Get(ServiceOptions.LogLevel);
        await using var footer = terminal.OutputIsScreen && terminal.ErrorIsScreen ? new Footer(terminal.Error) : null;
        await using var log = Logs.Create(footer ?? terminal.Error, terminal.ErrorIsScreen, level);
        void Print(string text) => terminal.Output.Write(Encoding.UTF8.GetBytes(text));
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(terminal.WatchSignals());
        var service = Service.RunAsync(settings, log, loop.Run, stop.Token);

        // It is never waited for, so a reader that stalls holds up neither the market nor the end.
        var showing = footer is null
            ? ShowAsync(ticker, BarsBetweenPrints, Print, stop.Token)
            : ShowAsync(ticker, 1, footer.Show, stop.Token);
        var first = await Task.WhenAny(service, showing);
        await stop.CancelAsync();
        await service;
        if (first.IsFaulted)
        {
            await first;
        }
    }

    /// <summary>Shows the table every few bars, once the market's past has been read.</summary>
    private static async Task ShowAsync(Ticker ticker, int bars, Action<string> show, CancellationToken stop)
    {
        var next = DateTime.UtcNow - DemoMarket.Bar;
        using var timer = new PeriodicTimer(DemoMarket.Bar / DemoMarket.TicksPerBar);
        while (await timer.WaitForNextTickAsync(stop))
        {
            if (ticker.Time is { } time && time >= next)
            {
                show(ticker.Draw());
                next = time + bars * DemoMarket.Bar;
            }
        }
    }
}
