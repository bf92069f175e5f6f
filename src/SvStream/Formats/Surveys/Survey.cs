using SvStream.Formats.Layouts;
using SvStream.Formats.Mapping;
using SvStream.Formats.Values;

namespace SvStream.Formats.Surveys;

/// <summary>
/// A first reading of a file, which finds what no single row can tell: the order of day and month, the decimal
/// mark, the unit of an epoch, and the direction of time. It reads past the first rows only while one of these is open.
/// </summary>
internal sealed class Survey
{
    private const int FirstRows = 1000;
    private const int EnoughSteps = 200;
    private const int MaxRowsForSteps = 100_000;

    private readonly Layout _layout;
    private readonly ReadSettings _settings;
    private readonly SymbolNames _symbols;
    private readonly DateOrderVote _dates = new();
    private readonly DecimalVote _decimals;
    private readonly List<SampledTime> _times = [];
    private readonly Dictionary<string, (byte[] Time, byte[] Price)> _lastRows = [];
    private readonly List<byte[]> _prices = [];
    private readonly int[] _priceColumns;
    private readonly HashSet<string> _unwanted = [];
    private int _clashes;
    private string? _firstFlaw;

    /// <exception cref="UsageException">
    /// Something stays ambiguous; the message names the flag that settles it.
    /// </exception>
    public Survey(FileForm form, ReadSettings settings)
    {
        (_layout, _settings) = (form.Layout, settings);
        _symbols = new SymbolNames(settings.Symbols, settings.Limits);
        _decimals = new DecimalVote(form.SuggestsDecimalComma);
        _priceColumns = [.. _layout.Series.SelectMany(series => series.Prices)];
        for (var rows = form.OpenRows(); !(Rows % 100 == 0 && HasSeenEnough()) && rows.MoveNext();)
        {
            Add(rows.Row);
        }

        Mark = settings.DecimalMark ?? _decimals.Decide();
        var order = _dates.Decide(settings.TimeFormat?.Order ?? DateOrder.Unknown);
        TimeFormat = settings.TimeFormat
            ?? new TimeFormat(order, TimeColumnSurvey.MeaningOfNumbers(_times, _layout.TimeIsNamedAsDate));
        Times = new TimeColumnSurvey(_times, TimeFormat, settings.TimeZone);
        CheckValues();
        if (RowsAreBars && TimesRepeat && settings.Bar is null)
        {
            throw new UsageException(
                "many of its rows have the time of the one before, with another value. If a field tells several series "
                + "apart, name it with --map symbol=FIELD or choose one with --where; otherwise give --bar");
        }

        if (RowsAreBars && Math.Min(Times.Forward, Times.Backward) > 5 + Math.Max(Times.Forward, Times.Backward) / 3)
        {
            throw new UsageException("its rows are in no order of time; sort them, oldest or newest first");
        }
    }

    /// <summary>The wanted rows with a price that were seen.</summary>
    public long Rows { get; private set; }

    public DecimalMark Mark { get; }

    /// <summary>What there is to say about the decimal mark, if anything.</summary>
    public string? MarkNote => Mark == DecimalMark.Comma ? "decimal comma"
        : _settings.DecimalMark is null && _decimals.AssumesPoint ? "points taken for decimal (or --decimal comma)"
        : null;

    public TimeFormat TimeFormat { get; }

    public TimeColumnSurvey Times { get; }

    public bool HasTimes => _times.Count > 0;

    /// <summary>Whether rows name their symbols.</summary>
    public bool HasSymbols { get; private set; }

    public bool HasRange { get; private set; }

    public bool HasSize { get; private set; }

    /// <summary>Whether each row is a bar, where the user does not say.</summary>
    /// <remarks>Several prices within each minute are ticks that have lost their seconds.</remarks>
    public bool RowsAreBars =>
        _layout.HasClose || !HasTimes || (Times.IsOnGrid && (Times.IsDaily || !TimesRepeat)) || _settings.Returns;

    /// <summary>One step back among ticks is a late tick.</summary>
    public bool IsNewestFirst => Times.Backward > 3 * Times.Forward && (Times.Backward > 1 || RowsAreBars);

    /// <summary>Why <see cref="Rows"/> is zero.</summary>
    public string WhyEmpty =>
        _unwanted.Count > 0 ? $"no row has one of --symbols; it has {ColumnNames.Abridge(_unwanted)}"
        : _settings.Where.Count > 0 ? $"no row with a price meets --where {string.Join(" --where ", _settings.Where)}"
        : _firstFlaw ?? "no row has a price";

    private bool TimesRepeat => _clashes >= 5 && 3 * _clashes > _times.Count;

    private bool HasSeenEnough() =>
        Rows >= FirstRows
        && (!WantsTimes || !HasTimes)
        && (_settings.TimeFormat is not null || _dates.IsSettled)
        && (_settings.DecimalMark is not null || _decimals.IsSettled);

    private bool WantsTimes =>
        Rows < FirstRows || (_times.Count - _lastRows.Count < EnoughSteps && Rows < MaxRowsForSteps);

    private void Add(Row row)
    {
        _firstFlaw ??= row.Flaw is { } flaw ? $"{row.Origin}: {flaw.Message}" : null;
        if (row.Flaw is not null
            || !_layout.Keeps(row)
            || Array.TrueForAll(_priceColumns, column => CellText.IsMissing(row[column])))
        {
            return;
        }

        var symbol = row[_layout.Symbol].IsEmpty ? null : _symbols.Of(row[_layout.Symbol]);
        if (symbol is { IsWanted: false })
        {
            _ = _unwanted.Count < 100 && _unwanted.Add(symbol.Name);
            return;
        }

        AddTime(row, symbol?.Name ?? "");
        if (Rows < FirstRows || !_decimals.IsSettled)
        {
            AddNumbers(row);
        }

        Rows++;
        HasSymbols |= symbol is not null;
    }

    private void AddTime(Row row, string symbol)
    {
        var text = _layout.Time.Read(row);
        if (CellText.IsMissing(text))
        {
            return;
        }

        var line = row.Origin.Position;
        _dates.Add(text, line);
        if (!WantsTimes)
        {
            return;
        }

        var cell = row[_priceColumns[0]];
        var price = cell[..Math.Min(cell.Length, 128)].ToArray();
        if (!text.SequenceEqual(_lastRows.GetValueOrDefault(symbol).Time))
        {
            _times.Add(new SampledTime(symbol, text[..Math.Min(text.Length, 128)].ToArray(), line));
            _lastRows[symbol] = (_times[^1].Text, price);
        }
        else if (!price.SequenceEqual(_lastRows[symbol].Price))
        {
            _clashes++;
        }
    }

    private void AddNumbers(Row row)
    {
        // Some hundreds of a wide file's values say as much as all of them.
        var columns = _priceColumns.AsSpan(0, Math.Min(_priceColumns.Length, Rows < 10 ? 1000 : 8));
        foreach (var column in columns)
        {
            _decimals.AddPrice(row[column], row.Origin.Position, followsLast: column == columns[0] && !HasSymbols);
            if (_prices.Count < FirstRows && row[column].Length < 128 && !CellText.IsMissing(row[column]))
            {
                _prices.Add(row[column].ToArray());
            }
        }

        for (var column = 0; column < Math.Min(row.Count, 32); column++)
        {
            if (!columns.Contains(column) && !_layout.Time.Columns.Contains(column) && column != _layout.Symbol)
            {
                _decimals.AddOther(row[column]);
            }
        }

        var first = _layout.Series[0];
        HasRange |= !CellText.IsMissing(row[first.High]) && !CellText.IsMissing(row[first.Low]);
        HasSize |= !CellText.IsMissing(row[first.Size]);
    }

    /// <summary>Prices taken for returns, or returns for prices, would give numbers that mean nothing.</summary>
    private void CheckValues()
    {
        var values = _prices
            .Select(text => NumberText.TryParse(text, Mark, out var value) ? value : (double?)null)
            .OfType<double>()
            .ToList();
        if (values.Count == 0 && _prices is [var text, ..])
        {
            throw new UsageException(
                $"the price {CellText.Quote(text)} is not a number, nor is any other; --map names the right field");
        }

        var negatives = values.FindAll(value => value < 0);
        if (!_settings.Returns && negatives.Distinct().Count() >= 3 && 4 * negatives.Count >= values.Count)
        {
            throw new UsageException(
                "many of its values are negative, so they are not prices; add --returns if they are returns");
        }

        if (_settings.Returns
            && values.Count >= 100
            && values.TrueForAll(value => value > 0)
            && values.Distinct().Count() > 10)
        {
            throw new UsageException(
                "its values are all positive, so they are not returns; leave out --returns if they are prices");
        }
    }
}
