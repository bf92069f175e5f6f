using SvStream.Engine;
using SvStream.Engine.Records;
using SvStream.Engine.Returns;
using SvStream.Engine.Settings;

namespace SvStream.Fits;

/// <summary>Gathers one symbol's returns, and beside each the regressors of the row that closed its bar.</summary>
internal sealed class SeriesReader
{
    private readonly string _symbol;
    private readonly SymbolSettings _settings;
    private readonly IReadOnlyList<string> _regressors;
    private readonly ReturnSeries _series;
    private readonly List<Row> _rows = [];
    private readonly HashSet<Origin> _rejected = [];

    public SeriesReader(
        string symbol, SymbolSettings settings, IReadOnlyList<string> regressors, Action<Output> rejected)
    {
        (_symbol, _settings, _regressors) = (symbol, settings, regressors);
        _series = new ReturnSeries(symbol, settings, output =>
        {
            if (output is Reject reject && regressors.Count > 0)
            {
                _rejected.Add(reject.Origin);
            }

            rejected(output);
        });
    }

    public void Accept(in Input input, ReadOnlySpan<double> regressors)
    {
        if (!regressors.IsEmpty)
        {
            _rows.Add(new Row(input.Tick.Time, input.Origin, regressors.ToArray()));
        }

        _series.Accept(input);
    }

    public FitSeries Finish()
    {
        _series.Finish();
        var returns = _series.Returns;
        var kept = Enumerable.Range(0, returns.Count).Where(index => returns[index].IsFiltered).ToArray();
        return new FitSeries(_symbol, _series.ToObservations())
        {
            Places = [.. kept.Select(index => new Place(index + 1, returns[index].Time))],
            Regressors = _regressors.Count == 0 ? [] : ReadRegressors(kept),
            LeftOut = returns.Count - kept.Length,
            NeverMoves = returns.Count > 0 && returns.All(each => each.Sample.Return == 0),
        };
    }

    private OrderedDictionary<string, double[]> ReadRegressors(int[] kept)
    {
        var rows = _rows.Where(row => !_rejected.Contains(row.Origin)).OrderBy(row => row.Time).ToList();
        var closing = Array.ConvertAll(kept, index => rows[ClosingRow(rows, index)]);
        return new(_regressors.Select((name, column) => KeyValuePair.Create(name, Array.ConvertAll(closing, row =>
            double.IsFinite(row.Values[column])
                ? row.Values[column]
                : throw new UsageException($"{row.Origin}: the regressor {name} is not a number")))));
    }

    private int ClosingRow(List<Row> rows, int index)
    {
        var firstPrice = _settings.Returns ? 0 : 1;
        if (_settings.Bar.IsRows && rows.Count == _series.Returns.Count + firstPrice)
        {
            return index + firstPrice;
        }

        // The last row before the bar's end. A row that is a bar of its own lies at that end.
        var end = _series.Returns[index].Time?.AddTicks(_settings.Bar.IsRows ? 1 : 0)
            ?? throw new UsageException($"the regressors of {_symbol} cannot be matched to its returns without times");
        var (low, high) = (0, rows.Count);
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            (low, high) = rows[middle].Time < end ? (middle, high) : (low, middle);
        }

        return low;
    }

    private readonly record struct Row(DateTime? Time, Origin Origin, double[] Values);
}
