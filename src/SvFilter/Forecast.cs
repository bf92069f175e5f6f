namespace SvFilter;

/// <summary>The risk in the sum of the next returns, in their unit.</summary>
/// <param name="Horizon">How many returns are summed.</param>
/// <param name="Volatility">The sum's standard deviation.</param>
/// <param name="ValueAtRisk">The loss that is exceeded with probability 1%. A loss is positive.</param>
/// <param name="ExpectedShortfall">The mean loss when that happens.</param>
public readonly record struct Forecast(int Horizon, double Volatility, double ValueAtRisk, double ExpectedShortfall);
