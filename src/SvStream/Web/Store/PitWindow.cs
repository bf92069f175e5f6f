namespace SvStream.Web.Store;

/// <summary>How the latest returns fell within their predictive distributions.</summary>
/// <param name="Count">The returns judged.</param>
/// <param name="Hits">Those below their 99% value at risk.</param>
/// <param name="Histogram">Their <c>pit</c> values, counted in tenths.</param>
internal sealed record Coverage(int Count, int Hits, int[] Histogram)
{
    public double HitRate => (double)Hits / Count;
}

/// <summary>The percentile of each of the latest returns, in one byte.</summary>
internal sealed class PitWindow
{
    private const int Returns = 1000;

    private readonly Ring<byte> _percentiles = new(Returns);

    public void Add(double pit) => _percentiles.Add((byte)Math.Clamp(pit * 100, 0, 99));

    public Coverage Summarize()
    {
        var percentiles = _percentiles.Last();
        var histogram = new int[10];
        foreach (var percentile in percentiles)
        {
            histogram[percentile / 10]++;
        }

        return new Coverage(percentiles.Length, percentiles.AsSpan().Count((byte)0), histogram);
    }
}
