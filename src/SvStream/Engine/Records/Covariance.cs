using SvFilter;

namespace SvStream.Engine.Records;

/// <summary>A basket's joint volatility at the close of one bar. docs/baskets.md defines each field.</summary>
/// <remarks>Arrays follow <see cref="Symbols"/>. NaN stands for a value that does not exist.</remarks>
internal sealed record Covariance : Output
{
    public required string Basket { get; init; }

    public required IReadOnlyList<string> Symbols { get; init; }

    public required long Seq { get; init; }

    public required DateTime? Time { get; init; }

    /// <summary>The members whose return this bar did not observe.</summary>
    public required IReadOnlyList<string> Missing { get; init; }

    public required double[] Volatility { get; init; }

    public required double[][] Correlation { get; init; }

    public required double[][] NextCovariance { get; init; }

    /// <summary>The risk in the next bar's weighted return; null without weights.</summary>
    public required Forecast? Portfolio { get; init; }

    public required double LogScore { get; init; }

    public required int ParameterVersion { get; init; }
}
