using SvFilter.Multivariate;
using SvStream.Engine.Baskets;
using SvStream.Formats.Writing;

namespace SvStream.Reports;

/// <summary>The filtered and smoothed paths of several symbols under one model.</summary>
internal sealed class JointPaths
{
    private readonly MsvModel _model;
    private readonly IReadOnlyList<string> _symbols;
    private readonly IReadOnlyList<JointBar> _bars;
    private readonly List<MsvBelief> _filtered = [];
    private readonly IReadOnlyList<MsvBelief> _smoothed;

    public JointPaths(MsvModel model, IReadOnlyList<string> symbols, IReadOnlyList<JointBar> bars)
    {
        (_model, _symbols, _bars) = (model, symbols, bars);
        var filter = new MsvFilter(model);
        foreach (var bar in bars)
        {
            filter.Update(bar.Returns);
            _filtered.Add(filter.Belief);
        }

        _smoothed = MsvFilter.Smooth(model, _filtered);
    }

    public IReadOnlyList<JointBar> Bars => _bars;

    /// <summary>Whether the model lets the correlations change, and not only the belief about them.</summary>
    public bool CorrelationMoves => _model.Kind is MsvKind.DynamicCorrelation or MsvKind.Factor;

    /// <summary>The covariance of each bar's returns, given all the bars.</summary>
    public IEnumerable<double[][]> Smoothed => _smoothed.Select(_model.Covariance);

    /// <summary>Writes a row for each bar and symbol.</summary>
    public void WriteCsv(Stream stream)
    {
        string[] each = ["Volatility", "LogVariance", "LogVarianceSd"];
        string[] correlations = CorrelationMoves ? [.. _symbols.Select(symbol => $"Correlation.{symbol}")] : [];
        string[] Columns(string path) => [.. each.Concat(correlations).Select(name => path + name)];
        using var csv =
            new CsvFile(stream, ["symbol", "seq", "time", "return", .. Columns("filtered"), .. Columns("smoothed")]);
        foreach (var (t, bar) in _bars.Index())
        {
            var (filtered, smoothed) = (Cells(_filtered[t]), Cells(_smoothed[t]));
            foreach (var (i, symbol) in _symbols.Index())
            {
                csv.Write(
                    [symbol, t + 1, bar.Time, bar.Returns[i] * Math.Sqrt(bar.Bars), .. filtered(i), .. smoothed(i)]);
            }
        }
    }

    private Func<int, IEnumerable<CsvCell>> Cells(MsvBelief belief)
    {
        var covariance = _model.Covariance(belief);
        var correlation = CorrelationMoves ? Moments.Correlation(covariance) : null;
        return i =>
        {
            var state = _model.Kind == MsvKind.Factor ? 0 : i;
            double[] own =
                [Math.Sqrt(covariance[i][i]), belief.Mean[state], Math.Sqrt(belief.Covariance[state][state])];
            return own.Concat(correlation?[i] ?? []).Select(value => (CsvCell)value);
        };
    }
}
