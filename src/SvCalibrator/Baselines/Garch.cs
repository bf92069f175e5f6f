using SvCalibrator.Optimisation;

namespace SvCalibrator.Baselines;

/// <summary>Maximum likelihood for the GARCH family, against which stochastic volatility is measured.</summary>
public static class Garch
{
    private static readonly GarchParameters Typical = new(0.02, 0.08, 0.9) { Nu = 7 };

    /// <summary>Fits a model whose persistence is at most one.</summary>
    /// <param name="returns">In any unit.</param>
    /// <param name="model">The parts to fit.</param>
    /// <param name="start">
    /// An earlier estimate to search from. The likelihood can have several peaks, so the search from typical values
    /// is made as well, and the better result is kept.
    /// </param>
    /// <exception cref="ArgumentException">A return is not finite, or none differs from zero.</exception>
    public static GarchFit Fit(ReadOnlySpan<double> returns, GarchModel model, GarchParameters? start = null)
    {
        var scale = Math.Sqrt(MeanSquare(returns));
        if (!(scale > 0 && double.IsFinite(scale)))
        {
            throw new ArgumentException("The returns must be finite, and not all zero.", nameof(returns));
        }

        var likelihood = new GarchLikelihood(Array.ConvertAll(returns.ToArray(), value => value / scale));
        var coordinates = new GarchCoordinates(model);
        var best = Search(likelihood, coordinates, Typical);
        if (start is not null)
        {
            var warm = Search(likelihood, coordinates, start.Times(1 / scale));
            best = warm.Value < best.Value ? warm : best;
        }

        var logLikelihood = -best.Value - returns.Length * Math.Log(scale);
        return new GarchFit(coordinates.Decode(best.Point).Times(scale), logLikelihood, best.Converged);
    }

    internal static double MeanSquare(ReadOnlySpan<double> returns)
    {
        var sum = 0.0;
        foreach (var value in returns)
        {
            sum += value * value;
        }

        return sum / returns.Length;
    }

    private static Minimum Search(GarchLikelihood likelihood, GarchCoordinates coordinates, GarchParameters start)
    {
        var point = coordinates.Encode(start);
        var lower = Array.ConvertAll(point, _ => double.MinValue);
        var upper = Array.ConvertAll(point, _ => double.MaxValue);
        return new Minimiser(Loss, lower, upper) { Tolerance = 1e-5 }.Minimise(point);

        double Loss(ReadOnlySpan<double> free, Span<double> gradient)
        {
            if (free.Contains(double.NaN))
            {
                return double.NaN;
            }

            Span<double> slopes = stackalloc double[GarchCoordinates.Count];
            var logLikelihood = likelihood.Evaluate(coordinates.Decode(free), slopes);
            coordinates.PullBack(free, slopes, gradient);
            foreach (ref var slope in gradient)
            {
                slope = -slope;
            }

            return -logLikelihood;
        }
    }
}
