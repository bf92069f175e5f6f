namespace SvStream.Engine;

/// <summary>One observed price: a trade, the middle of a quote, or a row from a file of bars.</summary>
/// <param name="Time">When it happened, in UTC; null for a row without a time.</param>
/// <param name="Price">The price, or the close of a row; with <c>--returns</c>, the return.</param>
/// <param name="High">A row's highest price, or NaN.</param>
/// <param name="Low">A row's lowest price, or NaN.</param>
/// <param name="Size">The quantity traded, or NaN.</param>
internal readonly record struct Tick(
    DateTime? Time,
    double Price,
    double High = double.NaN,
    double Low = double.NaN,
    double Size = double.NaN);
