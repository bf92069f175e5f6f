namespace SvFilter.Parts;

/// <summary>An observation as a density takes it. Whatever is absent, or no part of the model, is 0.</summary>
/// <param name="Residual">The return less the part of its mean that does not depend on h.</param>
/// <param name="HalfStep">Positive only for a censored zero.</param>
/// <param name="Range">The Rogers–Satchell statistic.</param>
/// <param name="Volume">The volume.</param>
internal readonly record struct Reading<T>(T Residual, T HalfStep, T Range, T Volume);

/// <summary>Which terms a log density includes.</summary>
[Flags]
internal enum Terms
{
    Return = 0,
    Censoring = 1,
    Range = 2,
    Volume = 4,
}

internal static class Reading
{
    /// <summary>Keeps squares and their ratios to any allowed variance finite.</summary>
    private const double Largest = 1e60;

    public static Reading<double> Of(in Observation observation, ModelParts parts, double location) => new(
        Math.Clamp(observation.Return - location, -Largest, Largest),
        observation.IsCensored ? Math.Min(observation.Resolution, Largest) : 0,
        parts.HasRange && observation.HasRange ? Math.Min(observation.Range, Largest * Largest) : 0,
        parts.HasVolume && observation.HasVolume ? Math.Clamp(observation.Volume, -Largest, Largest) : 0);

    /// <summary>The terms for the return alone.</summary>
    public static Terms ReturnTerms(in this Reading<double> reading) =>
        reading.HalfStep > 0 ? Terms.Censoring : Terms.Return;

    /// <summary>
    /// The terms for everything observed. A range bounds the likelihood by itself and dwarfs a move of under half a
    /// step, so beside one a zero needs no censoring.
    /// </summary>
    public static Terms AllTerms(in this Reading<double> reading) =>
        (reading.Range > 0 ? Terms.Range : reading.ReturnTerms()) | (reading.Volume != 0 ? Terms.Volume : 0);
}
