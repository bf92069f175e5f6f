using System.Net;
using System.Text;
using SvStream.Engine;
using SvStream.Engine.Fitting;
using SvStream.Engine.Settings;
using SvStream.Engine.State;
using SvStream.Formats;
using SvStream.Hosting;
using SvStream.Kafka;
using SvStream.Kafka.Protocol;
using SvStream.Kafka.State;
using SvStream.Streaming;

namespace StreamSv.Benchmarks.Serving;

/// <summary>
/// Runs the whole service but for the Kafka client, whose queues have fixed bounds. The mock broker would drop most
/// of the state. The symbols start from saved state with nearly full windows, which spares 18 million bars.
/// </summary>
internal sealed class SoakStudy : IStudy
{
    private const int Symbols = 10_000;
    private const int FirstBar = 1900;
    private const int LastBar = 4100;

    /// <summary>From here to the end come eight fits of a full window, of which two choose the model.</summary>
    private const int TimedFrom = 2100;

    private static readonly SymbolSettings Defaults = new();

    public string Name => "soak";

    public string Summary => "the memory of 10,000 symbols, as their windows fill and after";

    public async Task Run(TextWriter output)
    {
        output.WriteLine(
            "| bars for each symbol | heap, KiB a symbol | resident, KiB a symbol | state over output bytes |");
        output.WriteLine("| --- | --- | --- | --- |");
        var settings = new ServiceSettings { Http = new(IPAddress.Loopback, 0) };
        await Service.RunAsync(
            settings, Serilog.Core.Logger.None, (link, _) => Soak(link, output), CancellationToken.None);
    }

    private static void Soak(ServiceLink link, TextWriter output)
    {
        var broker = new Generator();
        var policy = new StatePolicy { SaveEvery = TimeSpan.FromMinutes(15), EvictAfter = TimeSpan.FromDays(4) };
        var read = new ReadSettings();
        var settings =
            new ServeSettings(new Topics("soak", "ticks", 1), policy, read, _ => Defaults, new History([], read));
        using var fits = new FitPool(link.ObserveFit);
        var context = new Context(broker, policy, link.Log, TimeProvider.System, new Random(1));
        var feed = new TickFeed(settings, fits, link, () => 1);
        using var worker = new Worker([new Feed("ticks", "ticks", feed.Open)], context);
        var busy = TimeSpan.Zero;
        for (var bar = FirstBar + 200; bar <= LastBar; bar += 200)
        {
            var before = Environment.CpuUsage.TotalTime;
            while (broker.Bar < bar)
            {
                worker.Step();
            }

            busy += bar > TimedFrom ? Environment.CpuUsage.TotalTime - before : default;
            var resident = Environment.WorkingSet / 1024.0 / Symbols;
            var heap = GC.GetTotalMemory(forceFullCollection: true) / 1024.0 / Symbols;
            output.WriteLine($"| {bar:N0} | {heap:F1} | {resident:F1} | {broker.TakeStateShare():P1} |");
        }

        var rate = (double)Symbols * (LastBar - TimedFrom) / busy.TotalSeconds;
        output.WriteLine($"\n{rate:N0} bars for each second of CPU, with their fits, saves, metrics and dashboard.");
    }

    /// <summary>A broker that makes up one tick for each symbol and bar, and only counts what it is sent.</summary>
    private sealed class Generator : IBroker
    {
        private static readonly Source Only = new("ticks", 0);

        private readonly Walk _walk = new(seed: 1, ticksPerBar: 1);
        private long _offset;
        private double _price;
        private bool _resumed;
        private (long State, long Output) _bytes;
        private byte[]? _saved;

        public bool HasJoined { get; private set; }

        public long Bar => FirstBar + (_offset / Symbols);

        public double TakeStateShare()
        {
            var share = (double)_bytes.State / _bytes.Output;
            _bytes = default;
            return share;
        }

        public bool Poll(TimeSpan wait, IMember member, out Delivery delivery)
        {
            if (!HasJoined)
            {
                HasJoined = true;
                member.Assigned(new Dictionary<Source, long> { [Only] = 0 });
            }

            _price = _resumed && _offset % Symbols == 0 ? _walk.Next() : _price;
            var tick = Bench.Tick(Name(_offset % Symbols), (Bar * 60_000) + 5000, _price);
            delivery = new Delivery { Source = Only, Offset = _offset, Value = tick };
            _offset += _resumed ? 1 : 0;
            return _resumed;
        }

        public IEnumerable<StateMessage?> ReadState(Source source, long from)
        {
            _saved ??= SaveOne();
            return Enumerable.Range(0, Symbols).Select(i =>
                new StateMessage(i, new StateKey("ticks", 0, i, 0, Name(i)).ToString(), Rename(_saved, Name(i))));
        }

        public void Resume(Source source) => _resumed = true;

        public Task<long[]?> FindEnds(IReadOnlyList<Source> sources) => Task.FromResult<long[]?>([long.MaxValue]);

        public void Send(string topic, string? key, byte[] value) => _bytes.Output += value.Length;

        public Task Delivered() => Task.CompletedTask;

        public Task<long> Append(Source source, string key, byte[]? value) =>
            Task.FromResult(_bytes.State += key.Length + (value?.Length ?? 0));

        public Task<bool> Commit(Source source, long position) => Task.FromResult(true);

        public void Wait() => Thread.Sleep(1);

        private static string Name(long symbol) => $"S{symbol:D5}";

        /// <summary>
        /// The record of the first symbol's state under another name, which the engine's checksum covers.
        /// </summary>
        private static byte[] Rename(byte[] first, string name)
        {
            var state = first.ToArray().AsSpan();
            Encoding.UTF8.GetBytes(name, state[state.IndexOf(Encoding.UTF8.GetBytes(Name(0)))..]);
            BitConverter.TryWriteBytes(state[^4..], StateCodec.Checksum(state[..^4]));
            var stamp = new Stamp(Stamp.Fingerprint("ticks"), 0, 1, DateTime.UtcNow, Evicted: false, KeysSaved: 0);
            return new ChainWriter(0).Write(state, stamp).Single();
        }

        private byte[] SaveOne()
        {
            using var market = new Market(_ => Defaults, new SymbolQuota(new Limits()), InlineFits.Instance, _ => { });
            for (var bar = 0; bar < FirstBar; bar++)
            {
                var time = new DateTime(2024, 1, 1, 0, 0, 5, DateTimeKind.Utc).AddMinutes(bar);
                market.Accept(new Input(Name(0), new Tick(time, Math.Round(_walk.Next(), 3))));
            }

            return market.Save(Name(0));
        }
    }
}
