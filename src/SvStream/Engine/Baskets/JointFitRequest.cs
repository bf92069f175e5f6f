using SvCalibrator.Multivariate;
using SvFilter.Multivariate;
using SvStream.Engine.Fitting;
using SvStream.Engine.Settings;

namespace SvStream.Engine.Baskets;

/// <summary>The outcome of a <see cref="JointFitRequest"/>.</summary>
/// <param name="Fit">The candidate; null if the window could not be fitted at all.</param>
/// <param name="Tracker">The candidate after it has filtered the window; null if it is refused.</param>
/// <param name="Reason">Why it is accepted or refused.</param>
internal sealed record JointProposal(MsvFit? Fit, JointTracker? Tracker, string Reason);

/// <summary>One periodic fit of a basket, with its checks: a pure function of these values, for any thread.</summary>
/// <param name="Settings">The basket's settings.</param>
/// <param name="Window">The bars to fit.</param>
/// <param name="InForce">The last accepted model, if any.</param>
internal sealed record JointFitRequest(BasketSettings Settings, IReadOnlyList<double[]> Window, MsvModel? InForce)
{
    /// <summary>
    /// Standard errors cost a likelihood for each parameter, which beyond this would outweigh the fit.
    /// </summary>
    private const int MostMembersWithErrors = 8;

    /// <summary>A fit of fewer bars is too loose to start the next from.</summary>
    private const int SettledBars = 1000;

    public JointProposal Run()
    {
        static JointProposal Unfitted(string cause) => new(null, null, $"the window cannot be fitted: {cause}");
        try
        {
            return MsvCalibrator.FindFault(Settings.Model, Window, Settings.Symbols) is { } fault
                ? Unfitted(fault)
                : Propose();
        }
        catch (ArgumentException error)
        {
            // A restart would run the same fit again, so its failure must not stop the stream.
            return Unfitted(error.Message);
        }
    }

    private JointProposal Propose()
    {
        var rival = InForce?.Kind == Settings.Model ? InForce : null;
        var calibrator = new MsvCalibrator
        {
            MaxIterations = 400,
            StandardErrors = Settings.Symbols.Count <= MostMembersWithErrors || Settings.Model == MsvKind.Factor,
        };
        var fit = rival is not null && Window.Count >= Math.Min(SettledBars, Settings.Window)
            ? calibrator.Refit(rival, Window)
            : calibrator.Fit(Settings.Model, Window);
        if (SwapGuard.Objection(fit.LogLikelihood, fit.Failure, fit.Model.Parameters.Sigma.Max()) is { } objection)
        {
            return new(fit, null, objection);
        }

        var tracker = new JointTracker(fit.Model);
        var (accepted, reason) =
            SwapGuard.Compare(tracker.Run(Window), rival is null ? null : new JointTracker(rival).Run(Window));
        return new(fit, accepted ? tracker : null, reason);
    }
}
