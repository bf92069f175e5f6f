using SvFilter.Parts;

namespace SvFilter.Filters;

/// <summary>A filter whose whole state is a Gaussian belief. Its kinds differ only in how they weigh a bar.</summary>
internal abstract class GaussianFilter(Model model, FilterKind kind) : VolatilityFilter(model, kind)
{
    /// <summary>Only a belief that has not kept up with an absurd return leaves a larger shock than this.</summary>
    private const double LargestShock = 20;

    private readonly Likelihood _likelihood = new(model);

    /// <summary>The belief after a bar, with the log density of its return and of all that was read.</summary>
    protected abstract (Posterior All, Posterior Return) Weigh(in Reading<double> reading, Scoring scoring);

    /// <summary>Bayes' rule for some terms of a bar.</summary>
    protected Posterior Condition(in Reading<double> reading, Terms terms)
    {
        _likelihood.Observe(reading, terms);
        return Kind == FilterKind.LaplaceMode
            ? LaplaceUpdate.AtMode(_likelihood, Next)
            : LaplaceUpdate.Corrected(_likelihood, Next);
    }

    private protected override (double LogScore, double Pit) Absorb(in Reading<double> reading, Scoring scoring)
    {
        var (all, alone) = Weigh(reading, scoring);
        var pit = scoring == Scoring.ReturnAndPit ? Pit(reading.Residual, alone.Belief) : double.NaN;
        Filtered = all.Belief.Bounded;
        Predict(reading.Residual);
        return (scoring == Scoring.Everything ? all.LogDensity : alone.LogDensity, pit);
    }

    /// <summary>With leverage, the step is linearised in h around the expected shock.</summary>
    private void Predict(double residual)
    {
        var (mean, variance) = Filtered;
        var (push, carry) = (0.0, Model.Phi);
        if (Model.Rho != 0)
        {
            var falling = residual * Math.Exp(-mean / 2 + variance / 8);
            var rising = Model.Premium == 0 ? 0 : Model.Premium * Math.Exp(mean / 2 + variance / 8);
            var shock = Math.Clamp(falling - rising, -LargestShock, LargestShock);
            var slope = Math.Clamp(falling + rising, -LargestShock, LargestShock) / -2;
            if (Model.Parts.BoundsFeedback)
            {
                var bounded = Math.Tanh(shock / ModelParts.FeedbackBound);
                (shock, slope) = (ModelParts.FeedbackBound * bounded, slope * (1 - bounded * bounded));
            }

            push = Model.Sigma * Model.Rho * shock;
            carry += Model.Sigma * Model.Rho * slope;
        }

        Carry = carry;
        var level = Model.Mu + Model.Phi * (mean - Model.Mu) + push;
        Next = new Belief(level, carry * carry * variance + Model.StepVariance).Bounded;
    }

    /// <summary>
    /// The smaller tail's probability, averaged over the prior by the trapezoid rule. The sum starts from the
    /// posterior, for that is where a far tail's probability comes from, and goes outwards until its terms vanish.
    /// </summary>
    private double Pit(double residual, Belief posterior)
    {
        var (m, v) = Next;
        var law = Model.ShockLaw;
        var side = Model.Density.Standardise(m, residual).Value <= 0 ? -1 : 1;
        var (tail, logSize) = (law.Tail(side), Math.Log(Math.Abs(residual)));
        var step = Math.Min(1.1 * Math.Sqrt(Math.Clamp(posterior.Variance, v / 400, v)), 0.7);
        var centre = residual == 0 ? m : Math.Max(posterior.Mean, m);
        var sum = 0.0;
        for (var direction = 1; direction >= -1; direction -= 2)
        {
            for (var i = direction > 0 ? 0 : 1; i < 400; i++)
            {
                var h = centre + direction * i * step;
                var logTail = Model.Premium == 0
                    ? tail.LogFrom(logSize - h / 2)
                    : law.LogBeyond(Model.Density.Standardise(h, residual).Value, side);
                var term = Math.Exp(logTail - (h - m) * (h - m) / (2 * v));
                sum += term;
                if (term <= 1e-5 * sum)
                {
                    break;
                }
            }
        }

        var probability = residual == 0 && Model.Premium == 0
            ? (Model.Parts.Shock.IsSymmetric ? 0.5 : Math.Exp(tail.LogFrom(logSize)))
            : Math.Min(sum * step / Math.Sqrt(2 * Math.PI * v), 1);
        return side < 0 ? probability : 1 - probability;
    }
}
