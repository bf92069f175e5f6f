namespace SvFilter.Multivariate;

/// <summary>The multivariate models. Yu's numbers are those of his lecture notes, section 3.</summary>
public enum MsvKind
{
    /// <summary><c>msv</c>, Yu's model 1: univariate models side by side.</summary>
    Independent,

    /// <summary><c>msv-cc</c>, Yu's model 2: the returns have a constant correlation.</summary>
    ConstantCorrelation,

    /// <summary><c>msv-gc</c>, Yu's model 3: as model 2, and a series' volatility may drive those after it.</summary>
    GrangerCausality,

    /// <summary><c>msv-gcc</c>, Yu's model 4: as model 2, and the shocks to volatility are correlated.</summary>
    CorrelatedVolatility,

    /// <summary><c>msv-full</c>, Shimada and Tsukuda (33)–(37): a full VAR(1) with correlated shocks.</summary>
    Full,

    /// <summary><c>msv-dc</c>, Yu's model 5: a pair whose correlation is tanh(q/2), with q a third state.</summary>
    DynamicCorrelation,

    /// <summary><c>msv-t</c>, Yu's model 6: as model 2, with multivariate t shocks of unit variance.</summary>
    HeavyTailed,

    /// <summary><c>msv-factor</c>, Yu's model 7: one factor of stochastic volatility, and constant noise.</summary>
    Factor,
}

/// <summary>Which parts each kind of model has.</summary>
internal static class MsvKindParts
{
    public static bool HasCorrelation(this MsvKind kind) =>
        kind is not (MsvKind.Independent or MsvKind.DynamicCorrelation or MsvKind.Factor);

    public static bool HasSpillover(this MsvKind kind) => kind is MsvKind.GrangerCausality or MsvKind.Full;

    public static bool HasVolatilityCorrelation(this MsvKind kind) =>
        kind is MsvKind.CorrelatedVolatility or MsvKind.Full;
}
