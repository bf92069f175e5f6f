using SvCalibrator;

namespace SvStream.Engine.Records;

/// <summary>The decision on one periodic fit.</summary>
/// <param name="Symbol">The symbol.</param>
/// <param name="Seq">The estimate at which the decision takes effect.</param>
/// <param name="Fit">The candidate; null if the window could not be fitted at all.</param>
/// <param name="Accepted">Whether its parameters were swapped in.</param>
/// <param name="Reason">Why, for a person.</param>
/// <param name="ParameterVersion">The version in force after the decision.</param>
internal sealed record Calibration(
    string Symbol,
    long Seq,
    Fit? Fit,
    bool Accepted,
    string Reason,
    int ParameterVersion) : Output;
