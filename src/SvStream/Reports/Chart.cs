using System.Globalization;

namespace SvStream.Reports;

/// <summary>A chart for a <see cref="Page"/>. Later traces are drawn over earlier ones, and NaN is left out.</summary>
internal sealed record Chart(string Title, params IReadOnlyList<Trace> Traces)
{
    /// <summary>How to read it.</summary>
    public string Note { get; init; } = "";

    /// <summary>Whether it shares its row with another chart.</summary>
    public bool Half { get; init; }

    /// <summary>The time of each position, to label the horizontal axis with.</summary>
    public IReadOnlyList<DateTime?>? Times { get; init; }

    /// <summary>Heights at which to draw a dashed line.</summary>
    public IReadOnlyList<double> Rules { get; init; } = [];

    public string LabelAt(double x)
    {
        if (Times is not [{ } first, .., { } last] || Times[Math.Clamp((int)x, 0, Times.Count - 1)] is not { } time)
        {
            return x.ToString("G6", CultureInfo.InvariantCulture);
        }

        var pattern = (last - first).TotalDays switch
        {
            > 730 => "MMM yyyy",
            > 10 => "yyyy-MM-dd",
            > 0.5 => "d MMM HH:mm",
            _ => "HH:mm:ss",
        };
        return time.ToString(pattern, CultureInfo.InvariantCulture);
    }
}

internal enum TraceShape
{
    Line,

    /// <summary>The area from <see cref="Trace.Low"/> up to the values.</summary>
    Band,
    Dots,
    Bars,
}

/// <summary>One series in a chart.</summary>
/// <param name="Name">For the legend; may be empty.</param>
/// <param name="Values">The heights.</param>
/// <param name="Colour">From 0 on, in the page's palette; or <see cref="Grey"/>.</param>
/// <param name="Shape">How it is drawn.</param>
internal sealed record Trace(string Name, IReadOnlyList<double> Values, int Colour, TraceShape Shape = TraceShape.Line)
{
    public const int Grey = -1;

    /// <summary>Rising positions; by default 0, 1, 2 and so on.</summary>
    public IReadOnlyList<double>? Positions { get; init; }

    /// <summary>The lower edge of a band.</summary>
    public IReadOnlyList<double>? Low { get; init; }

    public double PositionOf(int index) => Positions?[index] ?? index;
}
