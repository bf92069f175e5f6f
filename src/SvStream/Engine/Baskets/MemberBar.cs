using System.Text;
using SvStream.Engine.Records;
using SvStream.Engine.Returns;
using SvStream.Engine.State;

namespace SvStream.Engine.Baskets;

/// <summary>What a basket hears of one of its members.</summary>
internal abstract record MemberNews(string Symbol);

/// <summary>Says that a member's input has been read to its end, and has brought no bar for a while.</summary>
/// <param name="Symbol">The member.</param>
/// <param name="Unseen">Whether the sender has never had a tick of it, and only expects to be its owner.</param>
internal sealed record QuietMarker(string Symbol, bool Unseen) : MemberNews(Symbol);

/// <summary>A member's closed bar.</summary>
/// <param name="Symbol">The member.</param>
/// <param name="Seq">Counts the member's bars. Bars without a time are aligned by it.</param>
/// <param name="Time">The bar's end, or the row's time.</param>
/// <param name="Return">NaN if it says nothing of volatility, as across a break or while the price is stuck.</param>
/// <param name="Bars">The bars that the return spans.</param>
internal sealed record MemberBar(string Symbol, long Seq, DateTime? Time, double Return, int Bars) : MemberNews(Symbol)
{
    private const double LargestReturn = 1e19;

    /// <summary>Whether ticks can give this return. NaN counts, as a missing one.</summary>
    public static bool IsPossible(double value) => !(Math.Abs(value) > LargestReturn);

    public static MemberBar Of(Estimate estimate)
    {
        var filtered = estimate.Status != SymbolStatus.Flat
            && (estimate.Flags & (BarMarks.Break | BarMarks.Split)) == 0;
        var value = filtered
            ? Unround(estimate.Return, estimate.Resolution, estimate.Symbol, estimate.Seq)
            : double.NaN;
        return new(estimate.Symbol, estimate.Seq, estimate.Time, value, estimate.Foresight.Bars);
    }

    public static MemberBar Of(string symbol, long seq, in BarReturn bar)
    {
        var value = bar.IsFiltered ? Unround(bar.Sample.Return, bar.Sample.Resolution, symbol, seq) : double.NaN;
        return new(symbol, seq, bar.Time, value, bar.Sample.Bars);
    }

    /// <summary>
    /// Many exact zeros make a likelihood unbounded. Each becomes the typical size of a move within half a price step,
    /// with a sign that is the same on every run and unrelated to any other member's.
    /// </summary>
    private static double Unround(double value, double resolution, string symbol, long seq)
    {
        if (value != 0 || resolution == 0)
        {
            return value;
        }

        var bits = ((ulong)seq + StateCodec.Checksum(Encoding.UTF8.GetBytes(symbol))) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 31)) * 0xBF58476D1CE4E5B9;
        return Math.CopySign(Math.Min(resolution, LargestReturn) / Math.Sqrt(3), (long)bits);
    }
}
