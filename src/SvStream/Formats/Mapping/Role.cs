namespace SvStream.Formats.Mapping;

/// <summary>What a field means. <c>--map</c> takes those up to <see cref="Size"/>.</summary>
internal enum Role
{
    Symbol,
    Time,
    Price,
    Bid,
    Ask,
    Open,
    High,
    Low,
    Size,

    /// <summary>A date, which a time of day in another field may complete.</summary>
    Date,

    /// <summary>A close adjusted for splits and dividends. It replaces the price, and scales the range.</summary>
    Adjusted,
}
