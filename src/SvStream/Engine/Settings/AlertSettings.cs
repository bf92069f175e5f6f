namespace SvStream.Engine.Settings;

/// <summary>When a symbol raises alerts.</summary>
internal sealed record AlertSettings
{
    /// <summary>The tolerated false alarms for each bar, of spikes and jumps together. Zero turns both off.</summary>
    public double FalseAlarmRate { get; init; } = 0.001;

    /// <summary>The annualised volatility above which <c>level</c> fires, in the unit of the returns.</summary>
    public double? Level { get; init; }

    /// <summary>
    /// The silence in trading hours after which <c>stale</c> fires. Null learns it; zero turns it off.
    /// </summary>
    public TimeSpan? StaleAfter { get; init; }
}
