using SvStream.Engine.Records;

namespace SvStream.Engine.Baskets;

/// <summary>
/// Numbers the bars of a wide file without times by their row, so that an empty or rejected cell does not shift one
/// member against the others.
/// </summary>
/// <param name="returns">Whether the values are returns, so that a symbol's first row has a bar too.</param>
internal sealed class RowNumbers(bool returns)
{
    private readonly Dictionary<string, LinkedList<(Origin Origin, long Row)>> _unused = [];
    private Origin _origin;
    private long _row;

    /// <summary>Notes a tick of a member, before the engine gets it.</summary>
    public void Note(in Input input)
    {
        _row += input.Origin == _origin ? 0 : 1;
        _origin = input.Origin;
        if (input.Reject is null)
        {
            _unused.TryAdd(input.Symbol, []);
            _unused[input.Symbol].AddLast((_origin, _row));
        }
    }

    /// <summary>Forgets a tick that the engine refused.</summary>
    public void Forget(Reject reject)
    {
        if (_unused.TryGetValue(reject.Symbol ?? "", out var rows))
        {
            rows.Remove(rows.LastOrDefault(each => each.Origin == reject.Origin));
        }
    }

    /// <summary>Gives a member's next bar its row for a number, and the rows since its last price for a span.</summary>
    public MemberBar Place(MemberBar bar)
    {
        var rows = _unused[bar.Symbol];
        var first = rows.First!.Value.Row;
        rows.RemoveFirst();
        return returns
            ? bar with { Seq = first }
            : bar with { Seq = rows.First!.Value.Row, Bars = (int)(rows.First.Value.Row - first) };
    }
}
