namespace SvCalibrator.Backtesting;

/// <summary>When a forecaster is refitted as it walks forward. All four count returns.</summary>
/// <param name="Window">The most returns in a fit.</param>
/// <param name="First">The returns after which the first fit is due.</param>
/// <param name="Every">The returns between fits.</param>
/// <param name="Lag">The returns that pass before a fit takes effect.</param>
public sealed record RefitSchedule(int Window, int First, int Every, int Lag);
