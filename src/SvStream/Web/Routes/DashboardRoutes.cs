using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SvStream.Engine.Baskets;
using SvStream.Engine.Records;
using SvStream.Formats.Writing;
using SvStream.Web.Store;

namespace SvStream.Web.Routes;

/// <summary>The routes under <c>/ui</c>, which serve the dashboard alone and may change with it.</summary>
internal sealed class DashboardRoutes(MarketStore store, Health health, ApiRoutes api)
{
    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/ui/overview", ShowOverviewAsync);
        routes.MapGet("/ui/symbol", ShowSymbolAsync);
        routes.MapGet("/ui/alerts", context => api.ListAlertsAsync(context, Retell));
        routes.MapGet("/ui/basket", ShowBasketAsync);
        routes.MapGet("/ui/health", context => context.AnswerAsync(WriteHealth));
    }

    /// <summary>Of an episode that has ended, a reader still wants to know how it began.</summary>
    private static Alert Retell(Alert last, Alert? first) => (first ?? last) with { State = last.State };

    private static void WriteRow(SymbolHistory history, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WritePropertyName("latest");
        RecordJson.Write(history.Latest!, json);
        json.WriteNumberOrNull("change"u8, history.ChangeOver(SymbolQuery.RecentBars));
        var bars = history.LastBars(SymbolQuery.RecentBars + 1);
        json.WriteArray("sparkline", bars.Select(bar => bar.Level), Answers.WriteSingle);
        json.WriteArray("firing", history.Firing, RecordJson.Write);
        json.WriteEndObject();
    }

    private static void WriteBar(BasketBar bar, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteNumber("seq"u8, bar.Seq);
        json.WriteTime("time"u8, bar.Time);
        json.WriteArray("volatility", bar.Volatility, Answers.WriteSingle);
        json.WriteNumberOrNull("portfolio"u8, bar.Portfolio);
        json.WriteEndObject();
    }

    private Task ShowOverviewAsync(HttpContext context)
    {
        const int MostRows = 200;
        var (page, total) = SymbolQuery.Run(store, context.Request);
        return context.AnswerAsync(json =>
        {
            json.WriteStartObject();
            json.WriteNumber("total", total);
            json.WriteArray("rows", page.Take(MostRows), WriteRow);
            json.WriteEndObject();
        });
    }

    /// <summary>The name is in the query, as no path can hold <c>..</c>. An absent symbol is no error here.</summary>
    private Task ShowSymbolAsync(HttpContext context)
    {
        var symbol = context.Request.Parameter("name") ?? "";
        return store.Find(symbol)?.Latest is null
            ? context.AnswerAsync(json => json.WriteNullValue())
            : api.ShowSymbolAsync(context, symbol);
    }

    /// <summary>The names of all baskets, and the one that is asked for, or else the first.</summary>
    private Task ShowBasketAsync(HttpContext context) => context.AnswerAsync(json =>
    {
        var (baskets, name) = (store.Baskets.ToList(), context.Request.Parameter("name"));
        json.WriteStartObject();
        json.WriteArray("names", baskets, (basket, _) => json.WriteStringValue(basket.Latest!.Basket));
        if (baskets.Find(basket => name is null || basket.Latest!.Basket == name) is { } shown)
        {
            var (latest, bars) = shown.Detail();
            json.WritePropertyName("latest");
            RecordJson.Write(latest, json);
            json.WriteString("model", shown.InForce?.Fit is { } fit ? JointModels.NameOf(fit.Model.Kind) : null);
            json.WriteBoolean("inOwnUnit", store.Symbols.FirstOrDefault()?.Latest?.Close is double.NaN);
            json.WriteArray("history", bars, WriteBar);
        }

        json.WriteEndObject();
    });

    private void WriteHealth(Utf8JsonWriter json)
    {
        var samples = health.Samples();
        json.WriteStartObject();
        json.WriteArray("ticksPerSecond", samples.Select(sample => (float)sample.TicksPerSecond), Answers.WriteSingle);
        json.WriteArray("lag", samples.Select(sample => (float)sample.Lag), Answers.WriteSingle);
        json.WriteArray("rejects", store.Rejects().Reverse(), RecordJson.Write);
        json.WriteEndObject();
    }
}
