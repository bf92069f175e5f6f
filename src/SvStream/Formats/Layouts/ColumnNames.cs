using SvStream.Formats.Mapping;

namespace SvStream.Formats.Layouts;

/// <summary>What a set of column names says, taken together.</summary>
internal static class ColumnNames
{
    private const int MaxListed = 12;

    private static readonly Dictionary<string, string> Initials = new()
    {
        ["t"] = "time",
        ["o"] = "open",
        ["h"] = "high",
        ["l"] = "low",
        ["c"] = "close",
        ["v"] = "volume",
    };

    /// <summary>Sets each column's meaning, and its symbol where the name has both, as in AAPL.Close.</summary>
    public static void Interpret(IReadOnlyList<Column> columns, bool returns)
    {
        var usesInitials = "ohlc".All(initial => columns.Count(column => column.Word == $"{initial}") == 1);
        foreach (var column in columns)
        {
            var word = usesInitials ? Initials.GetValueOrDefault(column.Word, column.Word) : column.Word;
            column.Meaning = FieldNames.RecogniseHeader(word, returns);
        }

        var prices = columns
            .Where(column => column.Meaning is { Role: Role.Price } && column.Kind == CellKind.Number)
            .ToList();
        if (prices.Count == 0 || prices.DistinctBy(column => column.Meaning).Count() < prices.Count)
        {
            foreach (var column in columns.Where(column => column.Symbol is null && column.Kind != CellKind.Date))
            {
                (column.Symbol, column.Meaning) = SymbolAndMeaning(column.Word, returns) ?? (null, column.Meaning);
            }
        }
    }

    /// <summary>Whether the names are so plainly symbols that LOW is Lowe's and not a bar's low.</summary>
    public static bool AreTickers(List<Column> columns)
    {
        var known = columns.Count(column => column.Meaning is not null);
        return known > 0 && columns.Count >= 4 * known && columns.TrueForAll(column => Column.IsTicker(column.Word)
            && column.Symbol is null && (column.Meaning is null || (column.Word.Length <= 4 && column.Word != "LAST")));
    }

    public static bool IsIdentifier(Column column) =>
        column.IsWhole && (column.Word.StartsWith("Unnamed", StringComparison.Ordinal)
            || column.Word.ToLowerInvariant() is "id" or "index" or "seq" or "row" or "no" or "#" or "year");

    /// <summary>
    /// Whether two names differ only in case and punctuation, as <c>&lt;CLOSE&gt;</c> and <c>close</c> do.
    /// </summary>
    public static bool AreAlike(string name, string field)
    {
        static string Bare(string text) => string.Concat(text.Where(char.IsLetterOrDigit));
        return Bare(name) is { Length: > 0 } bare && bare.Equals(Bare(field), StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>A clause that tells the user what there is to choose from.</summary>
    public static string List(IReadOnlyList<Column> columns) => columns.All(column => column.Name is "")
        ? $"it has no header, and {columns.Count} {(columns.Count == 1 ? "column" : "columns")}"
        : $"it has {Abridge(columns.Select(column => column.Field))}";

    public static string Abridge(IEnumerable<string> names)
    {
        var listed = names.Take(MaxListed + 1).Select(name => name.Length > 40 ? $"{name[..40]}…" : name).ToList();
        return string.Join(", ", listed.Take(MaxListed)) + (listed.Count > MaxListed ? ", …" : "");
    }

    private static (string? Symbol, Meaning? Meaning)? SymbolAndMeaning(string name, bool returns)
    {
        const string Joints = "._ :-,";
        for (var at = 1; at < Math.Min(name.Length - 1, 64); at++)
        {
            var (left, right) = (name[..at].Trim('(', '\'', ' '), name[(at + 1)..].Trim(')', '\'', ' '));
            foreach (
                var (symbol, word) in Joints.Contains(name[at])
                    ? [(left, right), (right, left)]
                    : Array.Empty<(string, string)>())
            {
                if (Column.IsTicker(symbol)
                    && FieldNames.Recognise(word, returns)
                        is { IsWeak: false, Role: > Role.Time and not Role.Date } meaning)
                {
                    return (symbol, meaning);
                }
            }
        }

        return null;
    }
}
