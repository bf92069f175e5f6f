namespace SvCalibrator.Backtesting;

/// <summary>How a return was foreseen, from the returns before it alone.</summary>
/// <param name="Variance">The expected square of the return.</param>
/// <param name="LogScore">The log of the predictive density at the return.</param>
/// <param name="Pit">The predictive distribution function at the return.</param>
public readonly record struct Prediction(double Variance, double LogScore, double Pit)
{
    /// <summary>Stands where the forecaster has not been fitted yet. All its values are NaN.</summary>
    public static Prediction None { get; } = new(double.NaN, double.NaN, double.NaN);
}
