using System.Text.RegularExpressions;
using SvStream.Formats.Values;

namespace SvStream.Formats.Surveys;

/// <summary>Decides from a whole column whether 01/02/2024 is in January or in February.</summary>
internal sealed partial class DateOrderVote
{
    private const int DateLength = 10;

    private readonly Candidate[] _candidates =
    [
        new(DateOrder.DayFirst),
        new(DateOrder.MonthFirst),
        new(DateOrder.YearFirst),
    ];
    private byte[] _lastDate = [];
    private (long Line, string Text)? _example;
    private bool _hasDates;

    /// <summary>Whether further dates are not needed.</summary>
    public bool IsSettled => !_hasDates || Plausible().Count == 1;

    public void Add(ReadOnlySpan<byte> text, long line)
    {
        var date = text[..Math.Min(text.Length, DateLength)];
        if (date.SequenceEqual(_lastDate)
            || (DateText.TryParse(text, DateOrder.Unknown, out var plain) && !plain.DependsOnOrder))
        {
            return;
        }

        _lastDate = date.ToArray();
        var days = new long?[_candidates.Length];
        for (var index = 0; index < days.Length; index++)
        {
            var fits = DateText.TryParse(text, _candidates[index].Order, out var time) && time.DependsOnOrder;
            days[index] = fits ? time.Ticks / TimeSpan.TicksPerDay : null;
        }

        if (Array.Exists(days, day => day is not null))
        {
            var seen = (line, CellText.Decode(text));
            _hasDates = true;
            _example ??= days.OfType<long>().Distinct().Count() > 1 ? seen : null;
            foreach (var (candidate, day) in _candidates.Zip(days))
            {
                candidate.Add(day, seen);
            }
        }
    }

    /// <param name="stated">The order that the user gave, which the dates must not refute.</param>
    /// <exception cref="UsageException">The dates fit several orders, or none.</exception>
    public DateOrder Decide(DateOrder stated)
    {
        var plausible = Plausible();
        var best = Array.Find(_candidates, candidate => candidate.Order == stated) ?? plausible[0];

        // One date that does not fit is a bad row. Several mean that a spreadsheet has swapped some of them.
        if (best.Misfits > 1 && best.FirstMisfit is var (line, misfit))
        {
            throw new UsageException(stated == DateOrder.Unknown
                ? $"line {line}: the date {CellText.Quote(misfit)} has its day and month in another order than other "
                    + "rows; mend the file so that all agree"
                : $"line {line}: the date {CellText.Quote(misfit)} does not have the order of --time-format");
        }

        if (stated != DateOrder.Unknown || plausible.Count == 1 || _example is not var (at, text))
        {
            return stated != DateOrder.Unknown || plausible.Count > 1 ? stated : best.Order;
        }

        // No country writes the month first with points.
        if (text.AsSpan().TrimStart("0123456789").StartsWith('.')
            && plausible.TrueForAll(each => each.Order != DateOrder.YearFirst))
        {
            return DateOrder.DayFirst;
        }

        var choices = plausible.Select(each => $"--time-format '{PatternOf(text, each.Order)}'");
        throw new UsageException(
            $"line {at}: the date {CellText.Quote(text)} is ambiguous, and no row shows whether the day or the month "
            + $"is first; add {string.Join(" or ", choices)}");
    }

    private static string PatternOf(string text, DateOrder order)
    {
        var match = Fields().Match(text);
        var (joint, year) = (match.Groups[1].Value, new string('y', Math.Max(2, match.Groups[2].Length)));
        var date = order switch
        {
            DateOrder.DayFirst => ["d", "M", year],
            DateOrder.MonthFirst => ["M", "d", year],
            _ => (string[])["yy", "M", "d"],
        };
        var clock = match.Groups[3].Value switch { "" => "", var time => time.Count(':') > 1 ? " H:mm:ss" : " H:mm" };
        return string.Join(joint is "" ? "/" : joint, date) + clock;
    }

    [GeneratedRegex(@"[0-9]+([^0-9])[^0-9]?[0-9]+[^0-9]+([0-9]+)(.*:.*)?")]
    private static partial Regex Fields();

    private List<Candidate> Plausible()
    {
        var fewest = _candidates.Min(candidate => candidate.Misfits);
        var plausible = _candidates.Where(candidate => candidate.Misfits == fewest).ToList();

        // Days taken for years leap through the calendar. Days taken for months may be a monthly series.
        var shortest = plausible.Min(candidate => candidate.Distance);
        if (plausible.Find(candidate => candidate.Order == DateOrder.YearFirst) is { } yearFirst)
        {
            plausible.RemoveAll(other => other == yearFirst
                ? other.Distance > 5 * shortest
                : yearFirst.Distance == shortest && other.Distance > 100 * shortest);
        }

        return plausible;
    }

    private sealed class Candidate(DateOrder order)
    {
        private long? _last;

        public DateOrder Order => order;

        public int Misfits { get; private set; }

        public (long Line, string Text)? FirstMisfit { get; private set; }

        /// <summary>The days from each date to the next, summed.</summary>
        public long Distance { get; private set; }

        public void Add(long? day, (long Line, string Text) seen)
        {
            Misfits += day is null ? 1 : 0;
            FirstMisfit ??= day is null ? seen : null;
            Distance += day is { } now && _last is { } before ? Math.Abs(now - before) : 0;
            _last = day ?? _last;
        }
    }
}
