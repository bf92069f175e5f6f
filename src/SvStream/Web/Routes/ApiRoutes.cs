using System.Globalization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using SvStream.Engine.Records;
using SvStream.Formats.Writing;
using SvStream.Web.Store;

namespace SvStream.Web.Routes;

/// <summary>The routes that users write programs against. openapi.json describes each of them.</summary>
internal sealed class ApiRoutes(MarketStore store)
{
    private const string Symbols = "/api/symbols";

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet(Symbols, ListSymbolsAsync);
        routes.MapGet(Symbols + "/{**symbol:minlength(1)}", context => ShowSymbolAsync(context, NameInPath(context)));
        routes.MapGet("/api/alerts", context => ListAlertsAsync(context, (last, _) => last));
        routes.MapGet("/api/baskets", ListBasketsAsync);
    }

    public Task ShowSymbolAsync(HttpContext context, string symbol)
    {
        if (store.Find(symbol) is not { Latest: not null } history)
        {
            return context.RefuseAsync(StatusCodes.Status404NotFound, "this instance has no estimate for the symbol");
        }

        return context.IsCached($"{history.Revision:x}")
            ? Task.CompletedTask
            : context.AnswerAsync(json => SymbolJson.Write(history.Detail(), json));
    }

    /// <summary>Answers with the episodes asked for, each shown by way of its last and its first record.</summary>
    public Task ListAlertsAsync(HttpContext context, Func<Alert, Alert?, Alert> show)
    {
        var alerts = store.Episodes().Select(episode => show(episode.Last, episode.First));
        if (context.Request.Parameter("state") is { } state)
        {
            Answers.OneOf("state", state, Enum.GetValues<AlertState>().Select(RecordNames.Of));
            alerts = alerts.Where(alert => RecordNames.Of(alert.State) == state);
        }

        if (context.Request.Parameter("symbol") is { } symbol)
        {
            alerts = alerts.Where(alert => alert.Symbol == symbol);
        }

        return context.AnswerEachAsync(alerts.Take(context.Request.Whole("limit", int.MaxValue)), RecordJson.Write);
    }

    /// <summary>Routing decodes %25 but not %2F, so only the raw target tells <c>A/B</c> from <c>A%2FB</c>.</summary>
    private static string NameInPath(HttpContext context)
    {
        var path = context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0];
        var start = path.IndexOf(Symbols + "/", StringComparison.OrdinalIgnoreCase);
        return start < 0 ? "" : Uri.UnescapeDataString(path[(start + Symbols.Length + 1)..]);
    }

    private Task ListBasketsAsync(HttpContext context) =>
        context.AnswerEachAsync(store.Baskets.Select(basket => basket.Latest!), RecordJson.Write);

    private Task ListSymbolsAsync(HttpContext context)
    {
        var (page, total) = SymbolQuery.Run(store, context.Request);
        context.Response.Headers["X-Total-Count"] = total.ToString(CultureInfo.InvariantCulture);
        return context.AnswerEachAsync(page, (history, json) => RecordJson.Write(history.Latest!, json));
    }
}
