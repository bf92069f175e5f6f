using System.Globalization;
using SvStream.Formats.Mapping;
using SvStream.Formats.Values;

namespace SvStream.Formats.Layouts;

/// <summary>Gives each column of a sample its role: by <c>--map</c>, else by its name, else by what it holds.</summary>
internal sealed class LayoutFinder
{
    private readonly IReadOnlyList<Column> _columns;
    private readonly ReadSettings _settings;
    private readonly bool _isJson;

    public LayoutFinder(IReadOnlyList<Column> columns, ReadSettings settings, bool isJson)
    {
        (_columns, _settings, _isJson) = (columns, settings, isJson);
        ColumnNames.Interpret(columns, settings.Returns);
    }

    private FieldMap Map => _settings.Map;

    /// <exception cref="UsageException">The columns leave the layout open; the message says what to add.</exception>
    public Layout Find()
    {
        var filters = Filter.Of(_settings.Where, field => Resolve(field, "--where").Index);
        var extras = _settings.Extras.Select(field => Resolve(field, "the extra field")).ToList();
        var mapped = Enum.GetValues<Role>().Where(role => role != Role.Time).Select(Mapped).OfType<Column>().ToList();
        var free = _columns.Except(mapped).Except(extras).ToList();
        var time = FindTime(free);
        free = [.. free.Except(time)];

        var likelyPrice = Mapped(Role.Price) ?? Mapped(Role.Bid) ?? Best(Role.Price, free);
        var symbol = Map.Leaves(Role.Symbol) ? SymbolFinder.Find(free, time, likelyPrice) : Mapped(Role.Symbol);
        free.RemoveAll(column => column == symbol || Array.Exists(filters, filter => filter.Column == column.Index));
        var series = FindSeries(free, time, isLong: symbol is not null);
        if (symbol is null && Map.Leaves(Role.Symbol) && series is [var only])
        {
            SymbolFinder.RefuseUnnamed(free, time, _columns[only.Prices[0]]);
        }

        var layout = new Layout
        {
            Series = symbol is null && !_isJson && Map.Leaves(Role.Time)
                ? Array.ConvertAll(series, one => one with { Time = TimeFinder.OwnOf(one, time, _columns) })
                : series,
            Symbol = symbol?.Index ?? -1,
            Time = TimeFinder.Join(time),
            Filters = filters,
            Extras = [.. extras.Select(column => column.Index)],
            IsJson = _isJson,
            TimeIsNamedAsDate =
                time is [{ } first, ..] && first.Word.Contains("dat", StringComparison.OrdinalIgnoreCase),
            HasClose = series.Any(one =>
                one.High >= 0 || one.Low >= 0 || one.Prices.Any(column => _columns[column].Meaning is { IsClose: true })
            ),
        };
        return layout with { Description = layout.Describe(column => _columns[column].Field) + PassedOver(layout) };
    }

    /// <summary>In a wide file, a series named Value or MID passes for the price of a single one.</summary>
    private string PassedOver(Layout layout)
    {
        var isInDoubt = !_isJson && !Map.NamesPrice && _settings.Symbols.Count == 0
            && layout is { Symbol: < 0, HasClose: false, Series.Length: 1 };
        var others = _columns.ExceptBy(layout.ColumnsInUse, column => column.Index)
            .Where(column =>
                column is { HasAmounts: true, Meaning: null or { IsWeak: true }, IsWhole: false, Name: not "" })
            .Select(column => column.Name)
            .ToList();
        return isInDoubt && others.Count > 0
            ? $"; not used: {ColumnNames.Abridge(others)} (--symbols takes columns as series)"
            : "";
    }

    private Column? Mapped(Role role) => Map[role] is { } field ? Resolve(field, "--map") : null;

    private Column Resolve(string field, string flag)
    {
        var position = int.TryParse(field, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : 0;
        return Named(field) ?? (_isJson ? null : _columns.ElementAtOrDefault(position - 1)) ?? throw new UsageException(
            $"{flag}: there is no field {CellText.Quote(field)}; {ColumnNames.List(_columns)}");
    }

    private Column? Named(string field) =>
        _columns.FirstOrDefault(column => column.Name == field)
        ?? _columns.FirstOrDefault(column => !_isJson && ColumnNames.AreAlike(column.Name, field));

    private Column[] FindTime(List<Column> free)
    {
        Column[] parts = Map[Role.Time] is { } field
            ? [.. (Named(field) is null ? field.Split('+') : [field]).Select(part => Resolve(part, "--map"))]
            : Map.Leaves(Role.Time) ? TimeFinder.Find(free, _settings.TimeFormat is not null) : [];
        return TimeFinder.WithClock(parts, free);
    }

    private Series[] FindSeries(List<Column> free, Column[] time, bool isLong)
    {
        if (Map.NamesPrice)
        {
            var price = Mapped(Role.Price);
            var own = price?.Symbol is null ? free : free.FindAll(column => column.Symbol == price.Symbol);
            var series = Assemble(own)!;
            return [series with { Symbol = isLong ? null : price?.Symbol ?? TickerOf(price) }];
        }

        var numeric = free.FindAll(column =>
            column.Kind == CellKind.Number || column is { Kind: CellKind.Missing, Name: not "" });
        var chosen = _settings.Symbols.Select(Named).OfType<Column>().Intersect(numeric).ToList();
        if (!isLong && (chosen.Count > 0 || ColumnNames.AreTickers(numeric)))
        {
            return Wide(numeric);
        }

        var groups = numeric.Where(column => column.Symbol is not null && !isLong).GroupBy(column => column.Symbol!)
            .Select(group => Assemble([.. group]) is { } one ? one with { Symbol = group.Key } : null)
            .OfType<Series>()
            .ToList();
        if (groups.Count > 0)
        {
            return Select(groups);
        }

        return Assemble(free) is { } named ? [named] : Unnamed(free, numeric, time, isLong);
    }

    /// <summary>Where no name says "price": the only column of amounts, or a column for each symbol.</summary>
    private Series[] Unnamed(List<Column> free, List<Column> numeric, Column[] time, bool isLong)
    {
        var amounts = numeric.FindAll(column => column.Meaning is not { Role: Role.Size or Role.Time or Role.Date });
        if (amounts.Count > 1)
        {
            amounts.RemoveAll(column => column is { Index: 0, IsCounter: true } || ColumnNames.IsIdentifier(column));
        }

        var hasLabels = free.Exists(column => column.Kind == CellKind.Text);
        if (amounts is [var only] && (only.Word is not "" || !hasLabels) && Map.Leaves(Role.Price))
        {
            var size = Mapped(Role.Size) ?? (Map.Leaves(Role.Size) ? Best(Role.Size, free) : null);
            return
            [
                new Series
                {
                    Price = only.Index,
                    Size = size?.Index ?? -1,
                    Symbol = isLong ? null : TickerOf(only),
                },
            ];
        }

        // A symbol has a name that says nothing else. In a table with no other kind of column, any such name will do.
        var allNamed = amounts.TrueForAll(column => column.Word is not ("" or "p") && column.Meaning is null);
        var allTickers = amounts.TrueForAll(column =>
            Column.IsTicker(column.Word) && (!_isJson || column.Word.Length > 1));
        var nothingElse = !hasLabels && !_isJson && numeric.TrueForAll(column => column.Meaning is null);
        if (amounts.Count > 1 && !isLong && allNamed && (allTickers || nothingElse))
        {
            return Wide(amounts);
        }

        var orWide = amounts.Count > 1 && !isLong && allTickers ? "; if each column is a series, add --symbols" : "";
        throw new UsageException(MapSuggestion.For(_columns, time, _isJson) + orWide);
    }

    private Series[] Wide(List<Column> columns)
    {
        if (columns.CountBy(column => column.Word).FirstOrDefault(pair => pair.Value > 1).Key is { } twice)
        {
            throw new UsageException(
                $"two columns are named {CellText.Quote(twice)}; --map price=N takes one by position");
        }

        return Select([.. columns.Where(column => column.Word is not "")
            .Select(column => new Series { Price = column.Index, Symbol = column.Word })]);
    }

    /// <summary>The series that <c>--symbols</c> names, in its order.</summary>
    private Series[] Select(List<Series> all)
    {
        Series Of(string symbol) => all.Find(series => series.Symbol == symbol) ?? throw new UsageException(
            $"--symbols: there is no column {CellText.Quote(symbol)}; "
            + $"it has {ColumnNames.Abridge(all.Select(series => series.Symbol!))}");

        return _settings.Symbols.Count == 0 ? [.. all] : [.. _settings.Symbols.Select(Of)];
    }

    private static string? TickerOf(Column? column) =>
        column is { Meaning: null, Word.Length: > 1 } && Column.IsTicker(column.Word)
        && FieldNames.Recognise(column.Word, returns: true) is null ? column.Word : null;

    /// <summary>One symbol's columns, or null if none of them is a price.</summary>
    private Series? Assemble(List<Column> columns)
    {
        Column? Pick(Role role) => Map.Leaves(role) ? Best(role, columns) : Mapped(role);
        Column? Filled(Role role) =>
            Pick(role) is { } column && (column.HasAmounts || !Map.Leaves(role)) ? column : null;

        var (price, adjusted) = (Pick(Role.Price), _settings.Returns ? null : Filled(Role.Adjusted));
        var (bid, ask) = Filled(Role.Bid) is { } buy && Filled(Role.Ask) is { } sell ? (buy, sell) : (null, null);
        if (price?.Meaning is { Role: Role.Adjusted })
        {
            (price, adjusted) = (Best(Role.Price, columns), price);
        }

        if (Map.Leaves(Role.Price) && price is not null)
        {
            RefuseTwin(price, columns);
            price = price.HasAmounts || (bid is null && adjusted is null) ? price : null;
        }

        // A row's range goes with its close, and maybe not with the column that the user chose.
        var hasOwnRange = !_settings.Returns && price is { Meaning.Role: Role.Price };
        int Range(Role role) => (hasOwnRange ? Filled(role) : Mapped(role))?.Index ?? -1;
        return (price ?? adjusted ?? bid) is null ? null : new Series
        {
            Price = price?.Index ?? -1,
            Adjusted = adjusted?.Index ?? -1,
            Bid = bid?.Index ?? -1,
            Ask = ask?.Index ?? -1,
            High = Range(Role.High),
            Low = Range(Role.Low),
            Size = Filled(Role.Size)?.Index ?? -1,
        };
    }

    private static Column? Best(Role role, List<Column> columns) =>
        columns
            .Where(column =>
                column.Meaning?.Role == role && column.Kind is CellKind.Number or CellKind.Missing or CellKind.Text)
            .Where(column => column.Kind != CellKind.Text || column.Meaning is { IsWeak: false })
            .MinBy(column => (!column.HasAmounts, column.Meaning!.Value.Rank));

    private static void RefuseTwin(Column price, List<Column> columns)
    {
        if (columns.Find(other => other != price && other.Meaning == price.Meaning && other.HasAmounts) is { } twin)
        {
            throw new UsageException(
                $"both {CellText.Quote(price.Name)} and {CellText.Quote(twin.Name)} could be the price; "
                    + $"add --map price={price.Index + 1} or --map price={twin.Index + 1}");
        }
    }
}
