using SvFilter.Numerics;

namespace SvFilter.Filters;

/// <summary>A belief after an observation, and the observation's log predictive density.</summary>
internal readonly record struct Posterior(Belief Belief, double LogDensity);

/// <summary>Bayes' rule for a Gaussian prior N(m, v) and one observation's ℓ(h), around the posterior's mode.</summary>
internal static class LaplaceUpdate
{
    // Between these prior variances quadrature takes over by degrees, so that a likelihood stays smooth.
    private const double Narrow = 1.5;
    private const double Wide = 2.5;

    /// <summary>Shimada and Tsukuda (2004), equations 13 to 16.</summary>
    public static Posterior AtMode(Likelihood likelihood, Belief prior) => Gaussian(likelihood, prior, out _);

    /// <summary>The same with the expansion's next term, which accounts for the posterior's skew.</summary>
    public static Posterior Corrected(Likelihood likelihood, Belief prior)
    {
        var plain = Gaussian(likelihood, prior, out var at);
        var (mode, s) = plain.Belief;
        var skew = at.Third * at.Third * s * s * s;
        var kurtosis = at.Fourth * s * s;
        var expanded = new Posterior(
            new Belief(mode + at.Third * s * s / 2, s * (1 + kurtosis / 2 + skew)),
            plain.LogDensity + kurtosis / 8 + 5 * skew / 24);

        // An expansion is also useless where its terms are not small.
        var doubt = Math.Max((prior.Variance - Narrow) / (Wide - Narrow), 2 * Math.Max(skew, Math.Abs(kurtosis)) - 1);
        if (doubt <= 0)
        {
            return expanded;
        }

        var summed = Integrate(likelihood, prior, plain.Belief);
        if (!(doubt < 1))
        {
            return summed;
        }

        var share = doubt * doubt * (3 - 2 * doubt);
        return new Posterior(
            new Belief(
                double.Lerp(expanded.Belief.Mean, summed.Belief.Mean, share),
                double.Lerp(expanded.Belief.Variance, summed.Belief.Variance, share)),
            double.Lerp(expanded.LogDensity, summed.LogDensity, share));
    }

    private static Posterior Gaussian(Likelihood likelihood, Belief prior, out Expansion<double> at)
    {
        var mode = FindMode(likelihood, prior, out at);
        var (m, v) = prior;
        var s = 1 / Math.Max(1 / v - at.Second, 0.1 / v);
        return new Posterior(new Belief(mode, s), at.Value - (mode - m) * (mode - m) / (2 * v) + Math.Log(s / v) / 2);
    }

    /// <summary>
    /// Halley's method, kept inside a bracket. Far from the mode its steps are short, so there they double.
    /// </summary>
    private static double FindMode(Likelihood likelihood, Belief prior, out Expansion<double> at)
    {
        var precision = 1 / prior.Variance;
        var (h, low, high) = (prior.Mean, -400.0, 400.0);
        var last = 0.0;
        at = likelihood.Expand(h, withValue: false);
        for (var i = 0; i < 100; i++)
        {
            var slope = at.First - (h - prior.Mean) * precision;
            var curvature = Math.Max(precision - at.Second, 0.1 * precision);
            var newton = slope / curvature;
            var step = newton / Math.Clamp(1 - newton * at.Third / (2 * curvature), 0.5, 2);
            (low, high) = slope > 0 ? (h, high) : (low, h);
            var done = Math.Abs(step) < 1e-4;
            if (!done && step * last > 0 && Math.Abs(newton) > 0.9)
            {
                step = Math.CopySign(Math.Max(Math.Abs(step), 2 * Math.Abs(last)), step);
            }

            var inside = done || (h + step > low && h + step < high);
            last = inside ? step : 0;
            h = inside ? h + step : (low + high) / 2;
            if (done || high - low < 1e-9)
            {
                break;
            }

            at = likelihood.Expand(h, withValue: false);
        }

        at = likelihood.Expand(h);
        return h;
    }

    /// <summary>
    /// The trapezoid rule, outwards from the mode until the terms vanish. Under a wide prior the posterior has one
    /// long tail, which a fixed set of Gauss–Hermite nodes would cut off.
    /// </summary>
    private static Posterior Integrate(Likelihood likelihood, Belief prior, Belief near)
    {
        double LogJoint(double h) => likelihood.At(h) - (h - prior.Mean) * (h - prior.Mean) / (2 * prior.Variance);

        var step = Math.Min(0.6 * Math.Sqrt(near.Variance), 0.5);
        var peak = LogJoint(near.Mean);
        var (mass, first, second) = (1.0, 0.0, 0.0);
        for (var side = -1; side <= 1; side += 2)
        {
            var weight = 1.0;
            for (var i = 1; i <= 400 && weight > 1e-11; i++)
            {
                var offset = side * i * step;
                var drop = LogJoint(near.Mean + offset) - peak;
                weight = double.IsNaN(drop) ? 0 : Math.Exp(Math.Min(drop, 100));
                mass += weight;
                first += weight * offset;
                second += weight * offset * offset;
            }
        }

        var shift = first / mass;
        return new Posterior(
            new Belief(near.Mean + shift, second / mass - shift * shift),
            peak + Math.Log(mass * step / Math.Sqrt(2 * Math.PI * prior.Variance)));
    }
}
