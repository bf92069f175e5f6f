namespace SvStream.Formats.Values;

/// <summary>Turns the readings of one zone's clock, taken in order, into UTC.</summary>
/// <param name="zone">The zone.</param>
/// <param name="rowsAreBars">Whether a symbol's time can only repeat because the clock was put back.</param>
internal sealed class ZoneOffsets(TimeZoneInfo zone, bool rowsAreBars)
{
    /// <summary>Zones change their offsets on a quarter of an hour.</summary>
    private const long Quarter = 15 * TimeSpan.TicksPerMinute;

    /// <summary>A step back by less than this is a late tick, not the clock being put back.</summary>
    private const long Disorder = 10 * TimeSpan.TicksPerMinute;

    private const int MaxSymbols = 100_000;

    private readonly Dictionary<string, long> _latestInRepeatedHour = [];
    private long _quarter = -1;
    private long _firstOffset;
    private long _secondOffset;

    public bool IsUtc { get; } = zone.HasSameRules(TimeZoneInfo.Utc);

    public long ToUtc(long local, string symbol)
    {
        if (IsUtc)
        {
            return local;
        }

        if (local / Quarter != _quarter)
        {
            _quarter = local / Quarter;
            var time = new DateTime(local);
            var offsets = zone.IsAmbiguousTime(time) ? zone.GetAmbiguousTimeOffsets(time) : null;
            _firstOffset = (offsets?.Max() ?? zone.GetUtcOffset(time)).Ticks;
            _secondOffset = offsets?.Min().Ticks ?? _firstOffset;
        }

        return _firstOffset == _secondOffset ? local - _firstOffset : InRepeatedHour(local, symbol);
    }

    /// <summary>The hour that comes twice in autumn is the first one until the symbol's times step back.</summary>
    private long InRepeatedHour(long local, string symbol)
    {
        var (first, second) = (local - _firstOffset, local - _secondOffset);
        var steppedBack = _latestInRepeatedHour.TryGetValue(symbol, out var latest)
            && latest - first >= (rowsAreBars ? 0 : Disorder)
            && latest - first < TimeSpan.TicksPerDay;
        if (_latestInRepeatedHour.Count >= MaxSymbols)
        {
            _latestInRepeatedHour.Clear();
        }

        return _latestInRepeatedHour[symbol] = steppedBack ? second : first;
    }
}
