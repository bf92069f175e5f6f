using System.Text;

namespace SvStream.Formats.Mapping;

/// <summary>The columns of one symbol's values; −1 where there is none.</summary>
internal sealed record Series
{
    /// <summary>The symbol, unless each row names its own.</summary>
    public string? Symbol { get; init; }

    public int Price { get; init; } = -1;

    public int Adjusted { get; init; } = -1;

    public int Bid { get; init; } = -1;

    public int Ask { get; init; } = -1;

    public int High { get; init; } = -1;

    public int Low { get; init; } = -1;

    public int Size { get; init; } = -1;

    /// <summary>The series' own times, where it does not share those of the row.</summary>
    public TimeColumns? Time { get; init; }

    /// <summary>The columns that may give the price.</summary>
    public int[] Prices => [.. new[] { Adjusted, Price, Bid, Ask }.Where(column => column >= 0)];
}

/// <summary>Which cell of a <see cref="Row"/> holds what.</summary>
internal sealed record Layout
{
    /// <summary>One, or in a wide file one for each symbol.</summary>
    public required Series[] Series { get; init; }

    public int Symbol { get; init; } = -1;

    public TimeColumns Time { get; init; } = new([]);

    public Filter[] Filters { get; init; } = [];

    public int[] Extras { get; init; } = [];

    /// <summary>Whether the price is named as the close of a bar.</summary>
    public bool HasClose { get; init; }

    /// <summary>Whether the rows are JSON, where a field of the wrong kind is a fault of the whole message.</summary>
    public bool IsJson { get; init; }

    /// <summary>
    /// Whether the time's name speaks of days, so that a small number in it is a spreadsheet's serial.
    /// </summary>
    public bool TimeIsNamedAsDate { get; init; }

    /// <summary>Which fields were taken for what, for the user.</summary>
    public string Description { get; init; } = "";

    public IEnumerable<int> ColumnsInUse => Series
        .SelectMany(series => (int[])[.. series.Prices, series.High, series.Low, series.Size])
        .Concat(Series.SelectMany(series => series.Time?.Columns ?? []))
        .Concat([Symbol, .. Time.Columns, .. Extras, .. Filters.Select(filter => filter.Column)])
        .Where(column => column >= 0);

    /// <summary>Spells the layout much as <c>--map</c> would.</summary>
    /// <param name="fieldOf">A column's name, or null for one that is not in use.</param>
    public string Describe(Func<int, string?> fieldOf)
    {
        string? Field(int column) => column < 0 ? null : fieldOf(column);
        var first = Series[0];
        var (time, adjusted) = (string.Join('+', Time.Columns.Select(Field).OfType<string>()), Field(first.Adjusted));
        var scaled = Field(first.High) is null ? "" : " (adjusted; high and low are scaled to match)";
        (string Role, string? Field)[] roles =
        [
            ("symbol", Field(Symbol)),
            ("time", time is "" ? null : time),
            ("price", adjusted is null ? Field(first.Price) : adjusted + scaled),
            ("bid", Field(first.Bid)),
            ("ask", Field(first.Ask)),
            ("high", Field(first.High)),
            ("low", Field(first.Low)),
            ("size", Field(first.Size)),
        ];
        var more = Series.Length > 1 ? $", and likewise for {Series.Length - 1} more of {Series.Length} symbols" : "";
        more += Array.Exists(Series, series => series.Time is not null) ? ", with the dates on its left" : "";
        return string.Join(
                ", ",
                roles.Where(each => each.Field is not null).Select(each => $"{each.Role}={each.Field}")
            ) + more;
    }

    public bool Keeps(Row row)
    {
        foreach (var filter in Filters)
        {
            if (!filter.Keeps(row))
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>Keeps the rows that have one of some values in a column.</summary>
internal sealed class Filter(int column, IEnumerable<string> values)
{
    private readonly byte[][] _values = [.. values.Select(Encoding.UTF8.GetBytes)];

    public int Column => column;

    public static Filter[] Of(IEnumerable<Condition> conditions, Func<string, int> columnOf) =>
        [
            .. conditions
                .GroupBy(each => columnOf(each.Field), each => each.Value)
                .Select(same => new Filter(same.Key, same)),
        ];

    public bool Keeps(Row row)
    {
        foreach (var value in _values)
        {
            if (row[column].SequenceEqual(value))
            {
                return true;
            }
        }

        return false;
    }
}
