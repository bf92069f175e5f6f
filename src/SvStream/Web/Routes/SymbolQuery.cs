using Microsoft.AspNetCore.Http;
using SvStream.Web.Store;

namespace SvStream.Web.Routes;

/// <summary>Searches, sorts and pages the symbols, so that a browser never needs all of them.</summary>
internal static class SymbolQuery
{
    /// <summary>The bars that a sparkline and the change of volatility cover.</summary>
    public const int RecentBars = 60;

    private static readonly Dictionary<string, Func<SymbolHistory, double>> Keys = new()
    {
        ["symbol"] = _ => 0,
        ["status"] = history => (int)history.Latest!.Status,
        ["close"] = history => history.Latest!.Close,
        ["return"] = history => history.Latest!.Return,
        ["volatility"] = history => history.Latest!.Volatility,
        ["annualized"] = history => history.Latest!.Annualized,
        ["change"] = history => history.ChangeOver(RecentBars),
        ["valueAtRisk"] = history => history.Latest!.Forecasts is [var first, ..] ? first.ValueAtRisk : double.NaN,
        ["alerts"] = history => history.Firing.Length,
        ["time"] = history => history.Latest!.Time?.Ticks ?? double.NaN,
    };

    /// <summary>The page that the request asks for, and how many symbols match in all.</summary>
    public static (IEnumerable<SymbolHistory> Page, int Total) Run(MarketStore store, HttpRequest request)
    {
        var search = request.Parameter("search") ?? "";
        var sort = request.Parameter("sort") ?? "symbol";
        var sign = sort.StartsWith('-') ? -1 : 1;
        var key = Keys[Answers.OneOf("sort", sign < 0 ? sort[1..] : sort, Keys.Keys)];
        var (offset, limit) = (request.Whole("offset", 0), request.Whole("limit", int.MaxValue));

        var matches = store.Symbols
            .Where(each => each.Latest is not null && each.Symbol.Contains(search, StringComparison.OrdinalIgnoreCase))
            .ToList();

        // A missing value comes last in either direction.
        var sorted = sort == "-symbol"
            ? matches.OrderByDescending(each => each.Symbol, StringComparer.Ordinal)
            : matches.OrderBy(each => key(each) is var value && double.IsNaN(value) ? double.MaxValue : sign * value)
                .ThenBy(each => each.Symbol, StringComparer.Ordinal);
        return (sorted.Skip(offset).Take(limit), matches.Count);
    }
}
