using SvStream.Engine.Settings;
using SvStream.Hosting;
using SvStream.Kafka;
using SvStream.Settings;
using SvStream.Telemetry;

namespace SvStream.Commands;

internal sealed class ServeCommand : ICommand
{
    public string Name => "serve";

    public string Summary => "Run the service on Kafka: ticks in, volatility and alerts out.";

    public IEnumerable<Setting> Flags =>
    [
        .. KafkaOptions.All,
        .. EngineOptions.All,
        .. InputOptions.Feed,
        .. AlertOptions.All,
        .. BasketOptions.All,
        BasketOptions.Wait,
        .. ServiceOptions.All,
    ];

    public IEnumerable<string> Examples =>
    [
        "svstream serve --brokers kafka:9092 --bar 10s",
        "svstream serve --ticks-topic trades --map symbol=s,time=T,price=p --where e=trade",
        "svstream serve --bar 1d --time-zone America/New_York --history closes.csv",
    ];

    public static ServeSettings ReadSettings(SettingValues values)
    {
        var settingsFor = EngineOptions.Read(values, new BarSize(TimeSpan.FromMinutes(1)));
        var bars = values.OverriddenSymbols.Append("").Select(symbol => settingsFor(symbol).Bar).ToList();
        var read = InputOptions.Read(values);
        var history = new History(values.Get(KafkaOptions.History), read);
        return new ServeSettings(
            KafkaOptions.ReadTopics(values), KafkaOptions.ReadPolicy(values, bars), read, settingsFor, history)
        {
            Baskets = BasketOptions.Read(values, settingsFor),
        };
    }

    public async Task RunAsync(Invocation run)
    {
        var connection = KafkaOptions.ReadConnection(run.Settings);
        var service = ServiceOptions.Read(run.Settings);
        var settings = ReadSettings(run.Settings);
        connection.Check(settings.Topics.Group);
        await using var log =
            Logs.Create(run.Terminal.Error, run.Terminal.ErrorIsScreen, run.Get(ServiceOptions.LogLevel));
        if (settings.History.Count > 0)
        {
            log.Information("Symbols with a history to start from: {Count}", settings.History.Count);
        }

        await Service.RunAsync(service, log, new ServeLoop(connection, settings).Run, run.Terminal.WatchSignals());
    }
}
