using SvCalibrator;
using SvFilter;

namespace SvStream.Settings;

/// <summary>The flags that only <c>fit</c> has.</summary>
internal static class FitFlags
{
    public static readonly Setting<bool> Demean = new("demean", false, Parse.Switch, "Subtract the sample mean first.")
    { Flag = "--demean" };

    public static readonly Setting<bool> Prewhiten = new("prewhiten", false, Parse.Switch,
        "Fit the residuals of an AR(1) regression of the returns.")
    { Flag = "--prewhiten" };

    public static readonly Setting<IReadOnlyList<string>> Regressors = new("regressors", [], Parse.List(Parse.Text),
        "Columns to put in the mean of the same row's return. They add the part in-mean.")
    { Flag = "--regressors", Placeholder = "A,B" };

    public static readonly ListSetting<IReadOnlyList<KeyValuePair<string, double>>> Fix = new("fix",
        Parse.List(Parse.Named(Parse.Number())), "Hold parameters at these values, and test that against the free fit.")
    { Flag = "--fix", Placeholder = "NAME=VALUE,…" };

    public static readonly ListSetting<KeyValuePair<string, Prior>> Priors = new("prior", Parse.Named(Prior.Parse),
        "A parameter's prior for mcmc, such as 'phi=beta(20,1.5)'; may be repeated. Without one, the prior is flat.")
    { Flag = "--prior", Placeholder = "NAME=LAW" };

    public static readonly Setting<int?> Draws = new("draws", null, Parse.Or("auto", Parse.Whole(16, 10_000_000)),
        "The paths that sml draws (auto: 256), or the draws that mcmc keeps (auto: 10000).")
    { Flag = "--draws", Placeholder = "N", DefaultText = "auto" };

    public static readonly Setting<int> Seed = new("seed", 1, Parse.Whole(0), "The seed of sml and mcmc.")
    { Flag = "--seed", Placeholder = "N" };

    /// <summary>
    /// A flag alone: the parameters that a file of settings gives the service must not stop a new fit.
    /// </summary>
    public static readonly Setting<string?> Parameters = new("parameters", null, Parse.Text,
        "Estimate nothing: give the likelihood, tests and paths of this earlier result.")
    { Flag = "--parameters", Placeholder = "FILE" };

    public static readonly Setting<int> Repeat = new("repeat", 1, Parse.Whole(1, 100_000),
        "Time this many fits, each from a cold start, and give the median.")
    { Flag = "--repeat", Placeholder = "N" };

    public static readonly Setting<string?> States = new("states", null, Parse.Text,
        "Also write the filtered and smoothed paths, as CSV.")
    { Flag = "--states", Placeholder = "FILE" };

    /// <summary>Null stands for the joint mode.</summary>
    public static readonly Setting<FilterKind?> Smoother = new("smoother", null,
        Parse.Or("joint", Parse.Choice<FilterKind>),
        "joint is the joint mode, with bands that include the uncertainty of the parameters; laplace, laplace-mode, "
        + "kalman and grid run that filter backwards.")
    { Flag = "--smoother", Placeholder = "SMOOTHER", DefaultText = "joint" };

    public static IReadOnlyList<Setting> All { get; } =
        [States, Smoother, Demean, Prewhiten, Regressors, Fix, Priors, Draws, Seed, Parameters, Repeat];
}
