using SvStream.Engine.Fitting;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;

namespace SvStream.Engine.Baskets;

/// <summary>The baskets of a run whose symbols all have one owner, as in a file, so that no bar need travel.</summary>
/// <param name="settings">The baskets.</param>
/// <param name="rows">What aligns a wide file without times; otherwise null.</param>
/// <param name="fits">Runs their fits.</param>
/// <param name="emit">
/// Gets every record that is accepted, and after each the baskets' records that it completes.
/// </param>
internal sealed class BasketSet(
    IReadOnlyList<BasketSettings> settings, RowNumbers? rows, IFitRunner fits, Action<Output> emit)
{
    // A file may give all of one symbol before the next, so there is no limit on what waits.
    private readonly Basket[] _baskets = [.. settings.Select(basket => new Basket(basket, int.MaxValue, fits, emit))];
    private readonly HashSet<string> _members = [.. settings.SelectMany(basket => basket.Symbols)];

    /// <summary>The members that have never had a bar.</summary>
    public IEnumerable<string> Unheard => _baskets.SelectMany(basket => basket.Unheard).Distinct();

    /// <summary>Whether <see cref="Note"/> has any work to do.</summary>
    public bool NeedsInputs => rows is not null && _members.Count > 0;

    /// <summary>Sees an input on its way to the engine.</summary>
    public void Note(in Input input)
    {
        if (rows is not null && _members.Contains(input.Symbol))
        {
            rows.Note(input);
        }
    }

    public void Accept(Output output)
    {
        emit(output);
        if (output is Reject reject)
        {
            rows?.Forget(reject);
        }
        else if (output is Estimate estimate && _members.Contains(estimate.Symbol))
        {
            var bar = rows?.Place(MemberBar.Of(estimate)) ?? MemberBar.Of(estimate);
            Array.ForEach(_baskets, basket => basket.Accept(bar));
        }
    }

    public void Finish() => Array.ForEach(_baskets, basket => basket.Finish());
}
