using SvStream.Formats.Mapping;

namespace SvStream.Formats.Layouts;

/// <summary>
/// Guesses a <c>--map</c> from what the columns hold. A guess is offered to the user, and never acted on.
/// </summary>
internal static class MapSuggestion
{
    private static readonly string[] Sides = ["buy", "sell", "b", "s", "bid", "ask", "true", "false"];

    /// <summary>The message for a file whose price could not be found.</summary>
    public static string For(IReadOnlyList<Column> columns, Column[] time, bool isJson)
    {
        var amounts = columns.Except(time).Where(column => column.HasAmounts && !column.IsCounter
            && !(column.IsWhole && column.IsOrdered && column.Numbers[0] > 1e6)).ToList();
        if (time is [var first, ..])
        {
            // A JSON document may have several arrays, and only one has these times.
            amounts.RemoveAll(column =>
                !column.Cells.Zip(first.Cells).Any(pair => pair.First.IsValue && pair.Second.IsValue));
        }

        var roles = ByInitials(amounts) ?? Bars(amounts) ?? Quotes(amounts) ?? Trades(amounts);
        var hasNames = columns.Any(column => column.Word is not "");
        if (roles is null)
        {
            return $"no field holds prices; {ColumnNames.List(columns)}";
        }

        var price = roles[0].Column;
        var symbol = columns
            .Where(column => IsSymbol(column, price))
            .MinBy(column => column.Word is "s" or "S" or "sym" ? 0 : 1);
        var pairs = roles.ConvertAll(pair => $"{pair.Role}={pair.Column.Field}");
        pairs.InsertRange(0, time.Length == 0 ? [] : [$"time={string.Join('+', time.Select(part => part.Field))}"]);
        pairs.InsertRange(0, symbol is null ? [] : [$"symbol={symbol.Field}"]);
        var cause =
            hasNames ? "no field is named as a price"
            : isJson ? "its arrays name no fields"
            : "it has no header";
        var hint = !isJson && columns is [{ IsWhole: true }, { IsWhole: true }] && time.Length == 0
            ? "if each line is one number, add --decimal comma; otherwise "
            : "";
        return $"{cause}; {hint}by the values, try --map {ForShell(string.Join(',', pairs))}{Where(columns, price)}";
    }

    public static string ForShell(string argument) =>
        argument.All(character => char.IsLetterOrDigit(character) || "=,.+_-/:@".Contains(character))
            ? argument
            : $"'{argument.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static List<(string Role, Column Column)>? ByInitials(List<Column> amounts)
    {
        Column? Named(params string[] words) =>
            words
                .Select(word => amounts.Find(column => column.Word == word))
                .FirstOrDefault(column => column is not null);

        return Named("p", "P") is { } price ? WithSize([("price", price)], Named("q", "sz", "v", "s"))
            : (Named("b", "bp"), Named("a", "ap")) is ({ } bid, { } ask) ? [("bid", bid), ("ask", ask)]
            : null;
    }

    /// <summary>
    /// Four neighbours of which one is always the highest and one the lowest. The close follows the open.
    /// </summary>
    private static List<(string Role, Column Column)>? Bars(List<Column> amounts)
    {
        for (var start = 0; start + 4 <= amounts.Count && start < 4; start++)
        {
            var four = amounts[start..(start + 4)];
            var high = four.Skip(1)
                .Concat(four)
                .FirstOrDefault(top => four.TrueForAll(other => IsJustBelow(other, top)));
            var low = four.Skip(2)
                .Concat(four)
                .FirstOrDefault(bottom => bottom != high && four.TrueForAll(other => IsJustBelow(bottom, other)));
            if (high is not null && low is not null)
            {
                var close = four.Except([high, low]).Last();
                return WithSize(
                    [("price", close), ("high", high), ("low", low)],
                    amounts
                        .Skip(start + 4)
                        .FirstOrDefault(column => !IsJustBelow(column, high) || !IsJustBelow(low, column)));
            }
        }

        return null;
    }

    private static List<(string Role, Column Column)>? Quotes(List<Column> amounts) =>
        amounts
            .Zip(amounts.Skip(1))
            .FirstOrDefault(pair => Roughness(pair.First) < 0.01 && IsJustBelow(pair.First, pair.Second, 0.02))
            is ({ } bid, { } ask)
            ? [("bid", bid), ("ask", ask)]
            : null;

    /// <summary>Prices move in small steps, and sizes do not.</summary>
    private static List<(string Role, Column Column)>? Trades(List<Column> amounts)
    {
        var price = amounts.Find(column => Roughness(column) < 0.1 && column.Numbers.Distinct().Skip(1).Any())
            ?? amounts.MinBy(Roughness);
        var size = amounts
            .Where(column => column != price && Roughness(column) > 0.1)
            .MinBy(column => column.Index < price!.Index ? 1 : 0);
        return price is null ? null : WithSize([("price", price)], size);
    }

    private static List<(string Role, Column Column)> WithSize(List<(string, Column)> roles, Column? size) =>
        size is null ? roles : [.. roles, ("size", size)];

    private static double Roughness(Column column) =>
        column
            .Numbers.Zip(column.Numbers.Skip(1), (a, b) =>
                Math.Abs(b - a) / (Math.Abs(a) + Math.Abs(b) + double.Epsilon))
            .DefaultIfEmpty()
            .Average();

    private static bool IsJustBelow(Column lower, Column upper, double within = 0.5) =>
        lower.Cells.Zip(upper.Cells).Count(pair =>
            pair.First.Number > pair.Second.Number || pair.First.Number < (1 - within) * pair.Second.Number)
        <= lower.Cells.Length / 50;

    private static bool IsSymbol(Column column, Column price)
    {
        var labels = column.Cells.Where((_, row) => price.Cells[row].Kind == CellKind.Number).Select(cell => cell.Text);
        return column.Kind == CellKind.Text && (column.Meaning is { Role: Role.Symbol } || labels.All(label =>
            label.Length > 1 && Column.IsTicker(label) && !Sides.Contains(label, StringComparer.OrdinalIgnoreCase)));
    }

    /// <summary>The condition that keeps just the kind of message that has the price, where kinds are mixed.</summary>
    private static string Where(IReadOnlyList<Column> columns, Column price)
    {
        foreach (var column in columns.Where(column => column.Kind == CellKind.Text))
        {
            var kinds = column
                .Cells.Zip(price.Cells)
                .ToLookup(pair => pair.Second.Kind == CellKind.Number, pair => pair.First.Text);
            if (kinds[true].Distinct().ToList() is [{ Length: > 0 } kind]
                && kinds[false].Any(other => other is not "")
                && !kinds[false].Contains(kind))
            {
                return $" --where {ForShell($"{column.Field}={kind}")}";
            }
        }

        return "";
    }
}
