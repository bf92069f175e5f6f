using System.Buffers;
using SvStream.Formats.Values;

namespace SvStream.Formats.Surveys;

/// <summary>Decides from a whole file whether 1,234 is a little over one or over a thousand.</summary>
/// <param name="doubtsPoint">Whether even 1.234 needs evidence, as where semicolons part the cells.</param>
internal sealed class DecimalVote(bool doubtsPoint)
{
    private static readonly SearchValues<byte> PlainNumber = SearchValues.Create("0123456789.+-"u8);

    private bool _isInDoubt = doubtsPoint;

    /// <summary>Votes for a point, less votes for a comma.</summary>
    private (int Prices, int Others) _lead;
    private (long Line, string Text)? _example;
    private (double Point, double Comma) _last;

    /// <summary>Whether further rows are not needed.</summary>
    public bool IsSettled => _lead != (0, 0) || _example is null || !_isInDoubt;

    /// <summary>Whether prices such as 1.234 are taken to have decimals only because that is usual.</summary>
    public bool AssumesPoint => _lead == (0, 0) && _example is not null;

    /// <param name="cell">A price.</param>
    /// <param name="line">Its line.</param>
    /// <param name="followsLast">Whether it is the next one of the same series as the last that had this set.</param>
    public void AddPrice(ReadOnlySpan<byte> cell, long line, bool followsLast)
    {
        var vote = Judge(cell, out var point, out var comma);
        _lead.Prices += vote;
        if (vote != 0 || !(Math.Abs(point) > 0))
        {
            return;
        }

        if (point != comma)
        {
            _example ??= (line, CellText.Decode(cell));
        }

        // Plain prices that all have three decimals are how the yen is quoted. With a currency's sign, or among whole
        // numbers, they may as well be thousands.
        _isInDoubt |= point == comma || cell.ContainsAnyExcept(PlainNumber);

        // After 999, the next price 1.001 is a thousand and one.
        if (followsLast && (point == comma) != (_last.Point == _last.Comma))
        {
            static bool IsNear(double a, double b) => a / b is > 0.8 and < 1.25;
            _lead.Others += (IsNear(point, _last.Point) ? 1 : 0) - (IsNear(comma, _last.Comma) ? 1 : 0);
        }

        _last = followsLast ? (point, comma) : _last;
    }

    public void AddOther(ReadOnlySpan<byte> cell) => _lead.Others += Judge(cell, out _, out _);

    /// <exception cref="UsageException">The prices can be read both ways.</exception>
    public DecimalMark Decide()
    {
        if (!IsSettled && _example is var (line, text))
        {
            throw new UsageException($"line {line}: the number {CellText.Quote(text)} is ambiguous, and no row shows "
                + "whether its mark parts thousands or decimals; add --decimal point or --decimal comma");
        }

        return (_lead.Prices != 0 ? _lead.Prices : _lead.Others) < 0 ? DecimalMark.Comma : DecimalMark.Point;
    }

    /// <returns>1 if only a decimal point fits, −1 if only a comma does, and otherwise 0.</returns>
    private static int Judge(ReadOnlySpan<byte> cell, out double point, out double comma) =>
        (NumberText.TryParseQuantity(cell, DecimalMark.Point, out point) ? 1 : 0)
        - (NumberText.TryParseQuantity(cell, DecimalMark.Comma, out comma) ? 1 : 0);
}
