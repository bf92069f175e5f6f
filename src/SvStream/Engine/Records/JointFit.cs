using SvCalibrator.Multivariate;

namespace SvStream.Engine.Records;

/// <summary>The result of <c>fit</c> for several symbols at once.</summary>
/// <param name="Symbols">The symbols, in the order of the parameters.</param>
/// <param name="Fit">The fit.</param>
/// <param name="Seconds">The time that it took, with its standard errors.</param>
internal sealed record JointFit(IReadOnlyList<string> Symbols, MsvFit Fit, double Seconds) : Output;
