using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using SvStream.Engine.Records;
using SvStream.Formats.Writing;
using SvStream.Web.Store;

namespace SvStream.Web.Routes;

/// <summary>
/// <c>/api/stream</c>. A reader is only two cursors into the store: it is sent what has changed since it last
/// looked, and nothing more until it has taken that. So a slow one skips estimates, and costs no memory.
/// </summary>
internal sealed class EventStream(MarketStore store, Health health, CancellationToken stopping)
{
    public const int MostReaders = 256;
    private const int RoundsPerHealth = 4;

    private static readonly TimeSpan Round = TimeSpan.FromMilliseconds(250);
    private static readonly string[] Events = ["estimate", "covariance", "alert", "calibration", "health"];

    private int _readers;

    public async Task ServeAsync(HttpContext context)
    {
        var (request, response) = (context.Request, context.Response);
        var events = request.Parameter("events")?.Split(',').Select(name => Answers.OneOf("events", name, Events));
        var reader = new Reader(response.BodyWriter, [.. events ?? Events], [.. request.Query["symbol"]]);
        using var end = CancellationTokenSource.CreateLinkedTokenSource(stopping, context.RequestAborted);
        try
        {
            if (Interlocked.Increment(ref _readers) > MostReaders)
            {
                await context.RefuseAsync(StatusCodes.Status503ServiceUnavailable, $"at most {MostReaders} readers");
                return;
            }

            response.ContentType = "text/event-stream";
            response.Headers["X-Accel-Buffering"] = "no";
            response.BodyWriter.Write("retry: 1000\n\n"u8);
            await FeedAsync(reader, end.Token);
        }
        catch (OperationCanceledException) when (end.IsCancellationRequested)
        {
            // The reader has left, or the service is stopping.
        }
        finally
        {
            Interlocked.Decrement(ref _readers);
        }
    }

    private async Task FeedAsync(Reader reader, CancellationToken end)
    {
        long cursor = 0;
        long seen = 0;
        store.EventsAfter(ref cursor);
        IEnumerable<Output> news = [.. store.Firing];
        using var timer = new PeriodicTimer(Round);
        for (var round = 0; ; round++)
        {
            var revision = store.Revision;
            List<Output> records = [.. Latest(reader, seen, revision), .. news];
            seen = revision;
            foreach (var record in records)
            {
                await reader.SendAsync(record, end);
            }

            if (round % RoundsPerHealth == 0)
            {
                reader.Beat(health);
            }

            await reader.FlushAsync(end);
            await timer.WaitForNextTickAsync(end);
            news = store.EventsAfter(ref cursor);
        }
    }

    /// <summary>The estimates and covariances that changed between two revisions.</summary>
    private IEnumerable<Output> Latest(Reader reader, long after, long upTo)
    {
        var symbols = reader.Wants("estimate") && upTo > after ? store.Symbols : [];
        return symbols.Where(symbol => IsNew(symbol.EstimateRevision))
            .Select(Output (symbol) => symbol.Latest!)
            .Concat(store.Baskets.Where(basket => IsNew(basket.Revision)).Select(basket => basket.Latest!));

        bool IsNew(long revision) => revision > after && revision <= upTo;
    }

    private sealed class Reader(PipeWriter body, HashSet<string> events, HashSet<string?> symbols)
    {
        public bool Wants(string name) => events.Contains(name);

        public async ValueTask SendAsync(Output record, CancellationToken end)
        {
            var (name, symbol) = record switch
            {
                Estimate estimate => ("estimate", estimate.Symbol),
                Covariance covariance => ("covariance", covariance.Basket),
                Alert alert => ("alert", alert.Symbol),
                Calibration calibration => ("calibration", calibration.Symbol),
                _ => ("", ""),
            };
            if (Wants(name) && (symbols.Count == 0 || symbols.Contains(symbol)))
            {
                Write(name, json => RecordJson.Write(record, json));
            }

            if (body.UnflushedBytes > Answers.Chunk)
            {
                await FlushAsync(end);
            }
        }

        /// <summary>Writes the health, or else a comment: only a write finds out that a reader has vanished.</summary>
        public void Beat(Health health)
        {
            if (Wants("health"))
            {
                Write("health", health.Write);
            }
            else
            {
                body.Write(":\n\n"u8);
            }
        }

        public async ValueTask FlushAsync(CancellationToken end) => await body.FlushAsync(end);

        private void Write(string name, Action<Utf8JsonWriter> data)
        {
            Encoding.UTF8.GetBytes($"event: {name}\ndata: ", body);
            using (var json = new Utf8JsonWriter(body, RecordJson.Options))
            {
                data(json);
            }

            body.Write("\n\n"u8);
        }
    }
}
