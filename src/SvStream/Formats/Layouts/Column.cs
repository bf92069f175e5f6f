using System.Text.RegularExpressions;
using SvStream.Formats.Mapping;
using SvStream.Formats.Values;

namespace SvStream.Formats.Layouts;

/// <summary>A column of a sample: its name and its first cells.</summary>
/// <param name="index">Its place, from 0.</param>
/// <param name="name">Its header or its JSON path; empty if it has none.</param>
/// <param name="cells">One cell for each row of the sample.</param>
internal sealed partial class Column(int index, string name, Cell[] cells)
{
    private readonly double[] _numbers = [.. cells.Select(cell => cell.Number).Where(double.IsFinite)];

    public int Index => index;

    public string Name { get; } = name;

    public Cell[] Cells => cells;

    /// <summary>The part of the name that says what the column holds: of a JSON path, the last key.</summary>
    public string Word { get; init; } = name;

    /// <summary>The symbol that another header row puts over it.</summary>
    public string? Symbol { get; set; }

    public Meaning? Meaning { get; set; }

    public CellKind Kind { get; } = KindOf(cells);

    /// <summary>How <c>--map</c> names it.</summary>
    public string Field => Name.Length == 0 || Name.Contains(',') ? $"{index + 1}" : Name;

    public IReadOnlyList<double> Numbers => _numbers;

    /// <summary>Whether it has a number other than zero, which some vendors write for what they lack.</summary>
    public bool HasAmounts => Kind == CellKind.Number && Array.Exists(_numbers, number => number != 0);

    public bool IsWhole => Kind == CellKind.Number && Array.TrueForAll(_numbers, double.IsInteger);

    /// <summary>Whether it counts the rows, from 0 or 1.</summary>
    public bool IsCounter =>
        Kind == CellKind.Number && _numbers is [0 or 1, _, ..] && Share((a, b) => b == a + 1) > 0.9;

    /// <summary>Whether its numbers keep to one direction, as times and identifiers do.</summary>
    public bool IsOrdered => _numbers.Length < 2 || Math.Max(Share((a, b) => b >= a), Share((a, b) => b <= a)) >= 0.9;

    /// <summary>Whether its numbers are mostly dates such as 20240102, or epochs from 2001 to 2042.</summary>
    public bool HasNumericTimes => Kind == CellKind.Number && _numbers.Count(IsNumericTime) >= 0.9 * _numbers.Length;

    /// <summary>The commonest kind of the cells that are not missing.</summary>
    public static CellKind KindOf(IEnumerable<Cell> cells) =>
        cells.Select(cell => cell.Kind).Where(kind => kind != CellKind.Missing).DefaultIfEmpty().Commonest();

    /// <summary>Whether a name looks like AAPL, ^GSPC, BTC-USD or 7203.T.</summary>
    public static bool IsTicker(string text) => Ticker().IsMatch(text);

    /// <summary>The share of neighbouring numbers for which something holds.</summary>
    public double Share(Func<double, double, bool> holds) =>
        _numbers.Length < 2
            ? 0
            : (double)_numbers.Zip(_numbers[1..], holds).Count(held => held) / (_numbers.Length - 1);

    private static bool IsNumericTime(double number) =>
        number is >= 1e7 and < 3e18
        && (number / Math.Pow(1000, NumericTimeText.UnitOf(number) - NumericTime.Seconds) is >= 1e9 and < 2.3e9
            || NumericTimeText.TryReadDigits((decimal)number, out _));

    [GeneratedRegex(@"^[\^$.]?[A-Z0-9][A-Z0-9.=:/_!-]{0,23}\z")]
    private static partial Regex Ticker();
}

internal static class Sequences
{
    /// <summary>
    /// The value that occurs most often; of several, the one that first occurs latest, past any titles.
    /// </summary>
    public static T Commonest<T>(this IEnumerable<T> values)
        where T : notnull => values.CountBy(value => value).Reverse().MaxBy(pair => pair.Value).Key;
}
