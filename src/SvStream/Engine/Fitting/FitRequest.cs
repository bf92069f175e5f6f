using System.Buffers;
using SvCalibrator;
using SvFilter;
using SvStream.Engine.Calendar;
using SvStream.Engine.Filtering;
using SvStream.Engine.Settings;

namespace SvStream.Engine.Fitting;

/// <summary>The outcome of a <see cref="FitRequest"/>.</summary>
/// <param name="Fit">The candidate; null if the window could not be fitted at all.</param>
/// <param name="Tracker">The candidate after it has filtered the window; null if it is refused.</param>
/// <param name="Reason">Why it is accepted or refused.</param>
internal sealed record Proposal(Fit? Fit, Tracker? Tracker, string Reason);

/// <summary>One periodic fit with its checks: a pure function of these values, which may run on any thread.</summary>
/// <param name="Settings">The symbol's settings.</param>
/// <param name="Window">The returns to fit.</param>
/// <param name="Profile">The time-of-day profile to take out of them.</param>
/// <param name="BarLength">The length of a bar in ticks.</param>
/// <param name="InForce">The last accepted fit, if any. Only its model and scales are read.</param>
/// <param name="Number">How many fits came before this one.</param>
internal sealed record FitRequest(
    SymbolSettings Settings,
    Stretch Window,
    DayProfile Profile,
    long BarLength,
    Tracker? InForce,
    int Number)
{
    /// <summary>
    /// A choice of parts costs three fits, so once the window has some length it is made every so many.
    /// </summary>
    private const int ChoiceEvery = 4;

    public Proposal Run()
    {
        var rented = ArrayPool<Observation>.Shared.Rent(Window.Length);
        try
        {
            var observations = rented.AsSpan(0, Window.Length);
            for (var i = 0; i < observations.Length; i++)
            {
                var sample = Window[i];
                observations[i] = sample.ToObservation(sample.Scale(Profile, BarLength));
            }

            var proposal = Choose(Candidates(observations));
            return proposal with { Fit = Calibrator.WithStandardErrors(proposal.Fit!, observations) };
        }
        catch (ArgumentException error)
        {
            return new Proposal(null, null, $"the window cannot be fitted: {error.Message}");
        }
        finally
        {
            ArrayPool<Observation>.Shared.Return(rented);
        }
    }

    /// <summary>The parameters in force, unless the settings have since asked for other parts.</summary>
    private Tracker? Rival => InForce?.Model.Parts is { } parts
        && (Settings.Model is null ? ModelChoice.Includes(parts) : Settings.Model == parts) ? InForce : null;

    private List<Fit> Candidates(ReadOnlySpan<Observation> observations)
    {
        var options = new FitOptions
        {
            Method = Settings.Method,
            Filter = Settings.Filter,
            Start = InForce?.Model,
            StandardErrors = false,
        };
        options = Settings.Model is null ? options with { Bounds = ModelChoice.Bounds(Window.Length) } : options;
        var settled = Settings.Model ?? (Number > ChoiceEvery && Number % ChoiceEvery != 0 ? Rival?.Model.Parts : null);
        return settled is null
            ? ModelChoice.Rank(observations, options)
            : [Calibrator.Fit(observations, settled, options)];
    }

    /// <summary>The first candidate that passes, looking no further down than the parts in force.</summary>
    private Proposal Choose(List<Fit> candidates)
    {
        var toBeat = Rival?.Afresh().Run(Window);
        Proposal? refusal = null;
        foreach (var fit in candidates)
        {
            var proposal = Judge(fit, toBeat);
            if (proposal.Tracker is not null || fit.Model.Parts == Rival?.Model.Parts)
            {
                return proposal;
            }

            refusal ??= proposal;
        }

        return refusal ?? throw new ArgumentException("the method serves none of the models that auto chooses from");
    }

    private Proposal Judge(Fit fit, double? toBeat)
    {
        if (SwapGuard.Objection(fit) is { } objection)
        {
            return new Proposal(fit, null, objection);
        }

        var tracker = new Tracker(fit.Model, Settings.Filter, Profile, BarLength);
        var (accepted, reason) = SwapGuard.Compare(tracker.Run(Window), toBeat);
        return new Proposal(fit, accepted ? tracker : null, reason);
    }
}
