using SvCalibrator;
using SvFilter;

namespace SvStream.Engine.Settings;

/// <summary>Everything that decides one symbol's numbers, apart from its ticks.</summary>
internal sealed record SymbolSettings
{
    public BarSize Bar { get; init; } = new(TimeSpan.FromMinutes(1));

    /// <summary>How long a bar waits for late ticks.</summary>
    public TimeSpan Grace { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>The values are returns, in any unit, and each is a bar of its own.</summary>
    public bool Returns { get; init; }

    /// <summary>The zone of daily bars, trading hours and the time-of-day profile.</summary>
    public TimeZoneInfo TimeZone { get; init; } = TimeZoneInfo.Utc;

    /// <summary>The parts of the model. Null chooses them from the symbol's history.</summary>
    public ModelParts? Model { get; init; }

    public FitMethod Method { get; init; } = FitMethod.Laplace;

    public FilterKind Filter { get; init; } = FilterKind.Laplace;

    /// <summary>A model to use as it is, with no calibration, warm-up or time-of-day profile.</summary>
    public Model? Parameters { get; init; }

    /// <summary>Returns in a fit.</summary>
    public int Window { get; init; } = 2000;

    /// <summary>Returns between fits.</summary>
    public int RefitEvery { get; init; } = 250;

    /// <summary>Bars ahead to forecast.</summary>
    public IReadOnlyList<int> Horizons { get; init; } = [1, 5, 30];

    /// <summary>Null learns them.</summary>
    public TradingHours? TradingHours { get; init; }

    /// <summary>The least move of the price. Null learns it; zero says that there is none.</summary>
    public double? PriceStep { get; init; }

    /// <summary>Bars in a year. Null learns it.</summary>
    public double? PeriodsPerYear { get; init; }

    /// <summary>Whether a move by a whole ratio between trading days is taken for a split.</summary>
    public bool Splits { get; init; } = true;

    /// <summary>Whether a print that the next ticks refute is rejected as an outlier.</summary>
    public bool ScreenOutliers { get; init; } = true;

    /// <summary>Whether intraday bars get a time-of-day profile.</summary>
    public bool TimeOfDay { get; init; } = true;

    public AlertSettings Alerts { get; init; } = new();
}
