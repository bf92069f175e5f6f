namespace SvFilter;

/// <summary>What one bar shows. A number converts to an observation of the return alone.</summary>
/// <param name="Return">The return, in any unit that is the same for all bars and for the model.</param>
/// <param name="Range">
/// The Rogers–Satchell statistic u·(u − y) + l·(l − y), in the return's unit squared, where u and l are the log high
/// and low relative to the previous close. 0 or NaN means none. Only a model with the part <c>range</c> reads it.
/// </param>
/// <param name="Resolution">
/// Half a price step, in the return's unit. When it is positive, a return of exactly 0 counts as a move smaller than
/// this. When it is 0, zeros are taken at face value.
/// </param>
/// <param name="Volume">The volume. 0 or NaN means none. Only a model with the part <c>volume</c> reads it.</param>
public readonly record struct Observation(double Return, double Range = 0, double Resolution = 0, double Volume = 0)
{
    internal bool HasRange => Range > 0 && double.IsFinite(Range);

    internal bool HasVolume => Volume != 0 && double.IsFinite(Volume);

    internal bool IsCensored => Return == 0 && Resolution > 0;

    /// <summary>An observation of the return alone.</summary>
    public static implicit operator Observation(double value) => new(value);

    /// <summary>The same bar with its return multiplied by a factor. The volume stays as it is.</summary>
    public Observation Scale(double factor) =>
        new(Return * factor, Range * factor * factor, Resolution * factor, Volume);
}
