using SvFilter;

namespace StreamSv.Testing;

/// <summary>Plausible values for any model's parameters, and series that exercise all of its terms.</summary>
internal static class SampleModels
{
    private static readonly Dictionary<string, double> Values = new()
    {
        ["mu"] = -0.5,
        ["phi"] = 0.96,
        ["sigma"] = 0.22,
        ["nu"] = 7,
        ["lambda"] = -0.2,
        ["rho"] = -0.5,
        ["a"] = 0.05,
        ["b"] = 0.1,
        ["d"] = -0.08,
        ["muV"] = 3,
        ["sigmaV"] = 0.6,
        ["rangeScale"] = 0.8,
        ["rangeShape"] = 2.5,
        ["beta1"] = 0.3,
        ["beta2"] = -0.1,
    };

    public static IEnumerable<object[]> Spellings => new[]
    {
        "normal", "t", "skew-t", "leverage", "in-mean", "volume", "range", "t+leverage", "t+leverage+range",
        "skew-t+leverage+in-mean+volume+range",
    }.Select(spelling => new object[] { spelling });

    public static Model Of(string spelling)
    {
        var parts = ModelParts.Parse(spelling);
        return new Model(parts, [.. parts.ParameterNames.Select(name => Values[name])]);
    }

    /// <summary>
    /// A simulated series in which small returns are censored zeros, and some ranges and volumes are missing.
    /// </summary>
    public static Observation[] Rough(Model model, int count, long seed) =>
    [
        .. new Simulator(model, seed).Observations(count).Select((bar, t) => new Observation(
            Math.Abs(bar.Return) < 0.15 ? 0 : bar.Return,
            t % 5 == 0 ? double.NaN : bar.Range,
            0.15,
            t % 7 == 0 ? 0 : bar.Volume)),
    ];
}
