using SvStream.Engine.Records;
using SvStream.Engine.Returns;
using SvStream.Engine.Settings;

namespace SvStream.Engine.Baskets;

/// <summary>
/// Gathers all the aligned bars of several symbols, through the same steps as a basket in the stream.
/// </summary>
/// <param name="settingsFor">How each symbol's ticks become returns.</param>
/// <param name="rows">What aligns a wide file without times; otherwise null.</param>
/// <param name="most">The limit on symbols. Ticks of any further one are left out, and counted in the symbols.</param>
/// <param name="rejected">Gets each reject.</param>
internal sealed class JointSeries(
    Func<string, SymbolSettings> settingsFor, RowNumbers? rows, int most, Action<Reject> rejected)
{
    private readonly OrderedDictionary<string, ReturnSeries> _series = [];

    /// <summary>In the order in which they first came; at most one more than the limit.</summary>
    public IReadOnlyList<string> Symbols => _series.Keys;

    public void Accept(in Input input)
    {
        if (input.Reject is { } reject)
        {
            rejected(reject);
            return;
        }

        if (!_series.TryGetValue(input.Symbol, out var series) && _series.Count <= most)
        {
            _series[input.Symbol] = series = new ReturnSeries(input.Symbol, settingsFor(input.Symbol), Refuse);
        }

        rows?.Note(input);
        series?.Accept(input);
    }

    /// <summary>Ends the input, and gives the bars in which any of these symbols was observed.</summary>
    public List<JointBar> Align(IReadOnlyList<string> symbols)
    {
        var bars = new List<JointBar>();
        var aligner = new Aligner(symbols, !settingsFor(symbols[0]).Returns, int.MaxValue, bars.Add);
        foreach (var symbol in symbols)
        {
            _series[symbol].Finish();
            foreach (var (index, made) in _series[symbol].Returns.Index())
            {
                var bar = MemberBar.Of(symbol, index + 1, made);
                aligner.Accept(rows?.Place(bar) ?? bar);
            }
        }

        aligner.Finish();
        return bars.FindAll(bar => bar.Observed > 0);
    }

    private void Refuse(Output output)
    {
        rows?.Forget((Reject)output);
        rejected((Reject)output);
    }
}
