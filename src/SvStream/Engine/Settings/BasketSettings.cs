using SvFilter.Multivariate;

namespace SvStream.Engine.Settings;

/// <summary>Everything that decides one basket's numbers, apart from its members' bars.</summary>
internal sealed record BasketSettings(string Name, IReadOnlyList<string> Symbols)
{
    public MsvKind Model { get; init; } = MsvKind.ConstantCorrelation;

    /// <summary>A model to use as it is, without calibration.</summary>
    public MsvModel? Parameters { get; init; }

    /// <summary>The bars over which the correlation follows the returns; null to keep the model's.</summary>
    public int? Memory { get; init; }

    /// <summary>The portfolio's share in each symbol; null if there is no portfolio.</summary>
    public IReadOnlyList<double>? Weights { get; init; }

    /// <summary>The members' common bar.</summary>
    public BarSize Bar { get; init; } = new(TimeSpan.FromMinutes(1));

    /// <summary>Whether the members' values are returns, and not prices.</summary>
    public bool Returns { get; init; }

    /// <summary>Bars in a fit.</summary>
    public int Window { get; init; } = 2000;

    /// <summary>Bars between fits.</summary>
    public int RefitEvery { get; init; } = 250;

    /// <summary>How long a bar waits for a member that has stopped trading.</summary>
    public TimeSpan Wait { get; init; } = TimeSpan.FromSeconds(10);
}
