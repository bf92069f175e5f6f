using System.Runtime.CompilerServices;
using SvStream.Engine;
using SvStream.Engine.Records;
using SvStream.Formats.Values;

namespace SvStream.Formats.Mapping;

/// <summary>What became of one series in one row.</summary>
internal enum Outcome
{
    Tick,
    Rejected,

    /// <summary>The row says that there is no price.</summary>
    Missing,

    /// <summary><c>--where</c> or <c>--symbols</c> leaves it out.</summary>
    Unwanted,
}

/// <summary>Turns rows into ticks. Files and Kafka share it, so that a field means the same in both.</summary>
internal sealed class TickBuilder(Layout layout, TimeReader times, DecimalMark mark, ReadSettings settings)
{
    private readonly SymbolNames _symbols = new(settings.Symbols, settings.Limits);
    private readonly bool _isWide = layout.Series.Length > 1;

    /// <summary>Whether a tick may go without a time.</summary>
    public bool TimeIsOptional { get; init; }

    /// <summary>The time of a row that has none.</summary>
    public DateTime? Timestamp { get; set; }

    /// <summary>The cells of high, low or size that were not numbers, in rows that were used without them.</summary>
    public long UnreadableCells { get; private set; }

    /// <summary>Why the last row that was rejected could not be used.</summary>
    public Reject? Reject { get; private set; }

    /// <summary>Reads one series of a row.</summary>
    /// <param name="row">The row.</param>
    /// <param name="series">One of the layout's series.</param>
    /// <param name="key">The symbol of a row that names none.</param>
    /// <param name="symbol">The tick's symbol.</param>
    /// <param name="tick">
    /// The tick. It comes apart from its symbol, as a struct with references is slow to copy.
    /// </param>
    public Outcome Build(Row row, Series series, ReadOnlySpan<byte> key, out string symbol, out Tick tick)
    {
        (symbol, tick) = (null!, default);
        if (row.Flaw is { } flaw)
        {
            return Refuse(row, null, flaw.Message, flaw.Reason);
        }

        var cell = row[layout.Symbol];
        var name =
            series.Symbol is not null || (cell.IsEmpty && key.IsEmpty) ? null : _symbols.Of(cell.IsEmpty ? key : cell);
        if (name is { IsWanted: false } || !layout.Keeps(row))
        {
            return Outcome.Unwanted;
        }

        var known = name is not null && (name.IsText || !layout.IsJson) ? name.Name : series.Symbol;
        var (price, scale) = (0.0, 1.0);
        var isPlain = series.Adjusted < 0 && NumberText.TryParse(row[series.Price], mark, out price) && price > 0;
        if (!isPlain && !TryReadPrice(row, series, out price, out scale))
        {
            return WithoutPrice(row, series, known);
        }

        if (known is null)
        {
            return Refuse(row, null, name is null ? "there is no symbol" : "the symbol is not text");
        }

        var text = (series.Time ?? layout.Time).Read(row);
        DateTime time = default;
        if (text.IsEmpty ? Timestamp is null && !TimeIsOptional : !times.TryRead(text, known, out time))
        {
            return Refuse(row, known, text.IsEmpty ? "there is no time" : times.Explain(text));
        }

        string? fault = null;
        var high = series.High < 0 ? double.NaN : ReadOptional(row[series.High], "high", ref fault) * scale;
        var low = series.Low < 0 ? double.NaN : ReadOptional(row[series.Low], "low", ref fault) * scale;
        var size = series.Size < 0 ? double.NaN : ReadOptional(row[series.Size], "size", ref fault);
        if (fault is not null)
        {
            return Refuse(row, known, fault);
        }

        symbol = known;
        tick = new Tick(text.IsEmpty ? Timestamp : time, price, high, low, size);
        return Outcome.Tick;
    }

    /// <summary>The value of a cell, or NaN.</summary>
    public double ReadNumber(ReadOnlySpan<byte> cell) =>
        NumberText.TryParse(cell, mark, out var value) ? value : double.NaN;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Outcome Refuse(Row row, string? symbol, string message, RejectReason reason = RejectReason.Malformed)
    {
        Reject = new Reject(reason, message, symbol, row.Origin, row.ReadText());
        return Outcome.Rejected;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TryReadPrice(Row row, Series series, out double price, out double scale)
    {
        scale = 1;
        var cell = row[series.Price];
        var adjusted = row[series.Adjusted];
        if (series.Adjusted >= 0 && !(layout.IsJson && adjusted.IsEmpty))
        {
            var found = NumberText.TryParse(adjusted, mark, out price);
            scale = price / ReadNumber(cell);
            return found && !(_isWide && double.IsNaN(price));
        }

        if (NumberText.TryParse(cell, mark, out price))
        {
            // A wide file must fill the cells of a symbol that did not trade, and NaN is one way.
            return !(_isWide && double.IsNaN(price));
        }

        if (!CellText.IsMissing(cell)
            || !NumberText.TryParse(row[series.Bid], mark, out var bid)
            || !NumberText.TryParse(row[series.Ask], mark, out var ask))
        {
            return false;
        }

        // An empty side of the book is often sent as zero, and half of the other side is no price.
        price = bid > 0 && ask > 0 ? (bid + ask) / 2 : Math.Min(bid, ask);
        return true;
    }

    private Outcome WithoutPrice(Row row, Series series, string? symbol)
    {
        var hasField = !layout.IsJson;
        foreach (var column in (ReadOnlySpan<int>)[series.Adjusted, series.Price, series.Bid, series.Ask])
        {
            var cell = row[column];
            hasField |= !cell.IsEmpty;
            if (!CellText.IsMissing(cell) && !NumberText.TryParse(cell, mark, out _))
            {
                var role =
                    column == series.Bid ? "bid"
                    : column == series.Ask ? "ask"
                    : settings.Returns ? "return"
                    : "price";
                return Refuse(row, symbol, $"the {role} {CellText.Quote(cell)} is not a number");
            }
        }

        if (!hasField && !_isWide)
        {
            const string Message =
                "there is no price; --map names its field, and --where leaves out other kinds of message";
            return Refuse(row, symbol, Message);
        }

        return Outcome.Missing;
    }

    private double ReadOptional(ReadOnlySpan<byte> cell, string role, ref string? fault)
    {
        if (cell.IsEmpty)
        {
            return double.NaN;
        }

        if (NumberText.TryParseQuantity(cell, mark, out var value))
        {
            return value;
        }

        if (!CellText.IsMissing(cell))
        {
            fault = layout.IsJson ? $"the {role} {CellText.Quote(cell)} is not a number" : null;
            UnreadableCells += layout.IsJson ? 0 : 1;
        }

        return double.NaN;
    }
}
