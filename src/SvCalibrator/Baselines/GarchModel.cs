namespace SvCalibrator.Baselines;

/// <summary>The parts that a GARCH(1,1) may have. They combine.</summary>
[Flags]
public enum GarchModel
{
    /// <summary>Normal shocks and no mean (Bollerslev 1986).</summary>
    Normal = 0,

    /// <summary>Student's t shocks.</summary>
    StudentT = 1,

    /// <summary>Falls move the variance by another amount than rises (Glosten, Jagannathan and Runkle 1993).</summary>
    Gjr = 2,

    /// <summary>A mean that follows the last return and the variance (Koopman and Hol Uspensky 2002, 4.4).</summary>
    InMean = 4,

    /// <summary>No constant and a persistence of one, which is an EWMA with the decay <c>Beta</c>.</summary>
    Integrated = 8,
}
