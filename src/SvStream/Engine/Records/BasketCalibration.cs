using SvCalibrator.Multivariate;

namespace SvStream.Engine.Records;

/// <summary>The decision on one periodic fit of a basket.</summary>
/// <param name="Basket">The basket.</param>
/// <param name="Symbols">Its members.</param>
/// <param name="Seq">The covariance record at which the decision takes effect.</param>
/// <param name="Fit">The candidate; null if the window could not be fitted at all.</param>
/// <param name="Accepted">Whether its parameters were swapped in.</param>
/// <param name="Reason">Why, for a person.</param>
/// <param name="ParameterVersion">The version in force after the decision.</param>
internal sealed record BasketCalibration(
    string Basket,
    IReadOnlyList<string> Symbols,
    long Seq,
    MsvFit? Fit,
    bool Accepted,
    string Reason,
    int ParameterVersion) : Output;
