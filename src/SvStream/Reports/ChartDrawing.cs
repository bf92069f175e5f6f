using System.Globalization;
using System.Text;

namespace SvStream.Reports;

/// <summary>
/// Draws a <see cref="Chart"/> as inline SVG, whose size does not grow with the length of its series.
/// </summary>
internal sealed class ChartDrawing
{
    private const int Height = 260, Left = 58, Right = 14, Top = 8, Bottom = 26;
    private const int Colours = 7;

    private readonly StringBuilder _svg = new();
    private readonly Chart _chart;
    private readonly int _width;
    private readonly (double Low, double High) _across;
    private readonly (double Low, double High) _up;

    private ChartDrawing(Chart chart)
    {
        _chart = chart;
        _width = chart.Half ? 490 : 1030;
        var traces = chart.Traces.Where(trace => trace.Values.Count > 0).ToList();
        var bars = traces.Find(trace => trace.Shape == TraceShape.Bars);
        _across = Extent(
            traces.SelectMany(trace => new[] { trace.PositionOf(0), trace.PositionOf(trace.Values.Count - 1) }),
            bars is null ? 0 : 0.5 / Math.Max(1, bars.Values.Count - 1));
        var heights = traces.SelectMany(trace => trace.Values.Concat(trace.Low ?? [])).Concat(chart.Rules);
        _up = Extent(bars is null ? heights : heights.Append(0), 0.03);
    }

    public static string Draw(Chart chart) => new ChartDrawing(chart).Draw();

    private static (double Low, double High) Extent(IEnumerable<double> values, double margin)
    {
        var (low, high) = values.Where(double.IsFinite).Aggregate(
            (Low: double.PositiveInfinity, High: double.NegativeInfinity),
            (extent, value) => (Math.Min(extent.Low, value), Math.Max(extent.High, value)));
        if (low > high)
        {
            return (0, 1);
        }

        var size = Math.Max(Math.Abs(low), Math.Abs(high));
        var pad = high - low > 1e-4 * size ? margin * (high - low) : size > 0 ? size / 10 : 1;
        return (low - pad, high + pad);
    }

    /// <summary>Multiples of 1, 2 or 5 times a power of ten.</summary>
    private static IEnumerable<double> Ticks((double Low, double High) extent, int most)
    {
        var least = (extent.High - extent.Low) / most;
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        var step = power * (least / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        var first = Math.Ceiling(extent.Low / step);
        return Enumerable.Range(0, most + 1).Select(i => (first + i) * step).Where(tick => tick <= extent.High);
    }

    private static string ClassOf(Trace trace) => trace.Colour == Trace.Grey ? "grey" : $"c{trace.Colour % Colours}";

    private double X(double position) =>
        Left + (position - _across.Low) / (_across.High - _across.Low) * (_width - Left - Right);

    private double Y(double value) => Top + (_up.High - value) / (_up.High - _up.Low) * (Height - Top - Bottom);

    private void Add(FormattableString text) => _svg.Append(text.ToString(CultureInfo.InvariantCulture));

    private string Draw()
    {
        var keys = _chart.Traces.Where(trace => trace.Name.Length > 0)
            .Select(trace => $"<li class=\"{ClassOf(trace)} {trace.Shape}\">{Page.Escape(trace.Name)}</li>");
        Add($"<ul class=\"legend\">{string.Concat(keys)}</ul>\n");
        Add($"<svg viewBox=\"0 0 {_width} {Height}\" role=\"img\" aria-label=\"{Page.Escape(_chart.Title)}\">\n");
        DrawAxes();
        foreach (var trace in _chart.Traces)
        {
            Add($"<path class=\"{ClassOf(trace)} {trace.Shape}\" d=\"");
            DrawTrace(trace);
            Add($"\"><title>{Page.Escape(trace.Name)}</title></path>\n");
        }

        foreach (var rule in _chart.Rules.Where(double.IsFinite))
        {
            Add($"<path class=\"rule\" d=\"M{Left} {Y(rule):0.#}H{_width - Right}\"/>\n");
        }

        return _svg.Append("</svg>\n").ToString();
    }

    private void DrawAxes()
    {
        foreach (var tick in Ticks(_up, 6))
        {
            Add($"<path class=\"grid\" d=\"M{Left} {Y(tick):0.#}H{_width - Right}\"/>");
            Add($"<text x=\"{Left - 8}\" y=\"{Y(tick) + 4:0.#}\" text-anchor=\"end\">{tick:G6}</text>\n");
        }

        foreach (var tick in Ticks(_across, _chart.Half && _chart.Times is not null ? 5 : 11))
        {
            var anchor = X(tick) > _width - 40 ? "end" : "middle";
            Add($"<path class=\"grid\" d=\"M{X(tick):0.#} {Top}V{Height - Bottom + 4}\"/>");
            Add($"<text x=\"{X(tick):0.#}\" y=\"{Height - 6}\" text-anchor=\"{anchor}\">");
            Add($"{_chart.LabelAt(tick)}</text>\n");
        }
    }

    private void DrawTrace(Trace trace)
    {
        var points = Points(trace, trace.Values);
        switch (trace.Shape)
        {
            case TraceShape.Line:
                DrawPath(
                    Columns(points).SelectMany(column => new[] { column.MinBy(Depth), column.MaxBy(Depth) }.Order()));
                break;
            case TraceShape.Band:
                var lower = Columns(Points(trace, trace.Low!)).Select(column => column.MaxBy(Depth));
                DrawPath(Columns(points).Select(column => column.MinBy(Depth)).Concat(lower.Reverse()));
                break;
            case TraceShape.Dots:
                foreach (var (x, y) in points.DistinctBy(point => ((int)point.X / 2, (int)point.Y / 2)))
                {
                    Add($"M{x:0.#} {y:0.#}h0");
                }

                break;
            default:
                var width = 0.85 * (_width - Left - Right) / trace.Values.Count;
                foreach (var (x, y) in points)
                {
                    Add($"M{x - width / 2:0.#} {Y(0):0.#}V{y:0.#}h{width:0.#}V{Y(0):0.#}z");
                }

                break;
        }

        static double Depth((double X, double Y) point) => point.Y;
    }

    private void DrawPath(IEnumerable<(double X, double Y)> points)
    {
        var verb = 'M';
        foreach (var (x, y) in points.Distinct())
        {
            Add($"{verb}{x:0.#} {y:0.#}");
            verb = ' ';
        }
    }

    private IEnumerable<(double X, double Y)> Points(Trace trace, IReadOnlyList<double> values) =>
        values.Select((value, index) => (X: X(trace.PositionOf(index)), Y: Y(value)))
            .Where(point => double.IsFinite(point.Y));

    /// <summary>The points in each column of pixels, of which only the extremes can be seen.</summary>
    private static IEnumerable<IGrouping<int, (double X, double Y)>> Columns(
        IEnumerable<(double X, double Y)> points) =>
        points.GroupBy(point => (int)point.X);
}
