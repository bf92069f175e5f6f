using System.Diagnostics;
using System.Net;
using Serilog.Core;
using SvStream.Demo;
using SvStream.Engine;
using SvStream.Engine.Fitting;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;
using SvStream.Hosting;

namespace StreamSv.Benchmarks;

/// <summary>Gives each of many symbols the records of one real symbol, until every history is full.</summary>
internal sealed class DashboardStudy : IStudy
{
    private const int Bars = 2000;

    public string Name => "dashboard";

    public string Summary => "memory of the dashboard and metrics, and the size of an overview beside the whole list";

    public async Task Run(TextWriter output)
    {
        var records = RecordsOfOneSymbol();
        await output.WriteLineAsync(
            "| symbols | KiB a symbol | overview, KiB | whole list, KiB | ratio of their times |");
        await output.WriteLineAsync("| ---: | ---: | ---: | ---: | ---: |");
        foreach (var symbols in new[] { 1000, 10_000 })
        {
            await output.WriteLineAsync(await MeasureAsync(symbols, records));
        }
    }

    private static List<Output> RecordsOfOneSymbol()
    {
        // Tolerating many false alarms fills the history of alerts.
        var settings = DemoMarket.Adapt(new SymbolSettings { Alerts = new() { FalseAlarmRate = 0.05 } });
        List<Output> records = [];
        using var market = new Market(_ => settings, new SymbolQuota(new Limits()), InlineFits.Instance, records.Add);
        var ticks = new DemoMarket(seed: 1).Ticks(DateTime.UtcNow).Where(input => input.Symbol == "ACME");
        foreach (var input in ticks.Take(Bars * DemoMarket.TicksPerBar))
        {
            market.Accept(input);
        }

        return records;
    }

    private static async Task<string> MeasureAsync(int symbols, List<Output> records)
    {
        var (begin, fed) = (new TaskCompletionSource(), new TaskCompletionSource());
        var settings = new ServiceSettings { Http = new(IPAddress.Loopback, 0) };
        await using var service = await Service.StartAsync(settings, Logger.None, (link, stop) =>
        {
            begin.Task.Wait(stop);
            foreach (var symbol in Enumerable.Range(0, symbols).Select(number => $"S{number:00000}"))
            {
                records.ForEach(record => link.Outputs.OnNext(CopyFor(symbol, record)));
            }

            fed.SetResult();
        });
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = service.Address };
        await FetchAsync(http, "/metrics");
        var before = GC.GetTotalMemory(forceFullCollection: true);
        begin.SetResult();
        await fed.Task;
        await FetchAsync(http, "/metrics");
        var each = (GC.GetTotalMemory(forceFullCollection: true) - before) / 1024.0 / symbols;

        var page = await FetchAsync(http, "/ui/overview?sort=-annualized&limit=50");
        var list = await FetchAsync(http, "/api/symbols?sort=-annualized");
        return $"| {symbols:N0} | {each:F1} | {page.KiB:N0} | {list.KiB:N0} | {page.Time / list.Time:F2} |";
    }

    /// <summary>Shares nothing with the original that the store would keep.</summary>
    private static Output CopyFor(string symbol, Output record) => record switch
    {
        Estimate estimate => estimate with { Symbol = symbol, Forecasts = [.. estimate.Forecasts] },
        Calibration calibration => calibration with { Symbol = symbol },
        Alert alert => alert with { Symbol = symbol, Id = symbol + alert.Id, Message = symbol + alert.Message },
        _ => record,
    };

    /// <summary>The size of an answer, and the least time of several.</summary>
    private static async Task<(double KiB, TimeSpan Time)> FetchAsync(HttpClient http, string route)
    {
        var (size, least) = (0, TimeSpan.MaxValue);
        for (var repeat = 0; repeat < 5; repeat++)
        {
            var clock = Stopwatch.StartNew();
            size = (await http.GetByteArrayAsync(route)).Length;
            least = clock.Elapsed < least ? clock.Elapsed : least;
        }

        return (size / 1024.0, least);
    }
}
