using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SvCalibrator.Backtesting;
using SvCalibrator.Baselines;

namespace SvStream.Backtesting;

/// <summary>
/// The usual forecasts of a covariance matrix. Each gives a log score for each bar, or NaN before it can.
/// </summary>
/// <remarks>Returns are NaN where missing, and a score is then the density of the others.</remarks>
internal static class JointBaselines
{
    /// <summary>Keeps a correlation matrix invertible when it rests on few bars.</summary>
    private const double Ridge = 1e-6;

    private static readonly double[] Nus = [2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9, 10, 12, 15, 20, 30, 50, 200];
    private static readonly double[] Decays = [0.9, 0.94, 0.96, 0.97, 0.98, 0.99, 0.995, 0.999];

    /// <summary>An EWMA whose decay is, at each fit, the one of a few that predicted the window best.</summary>
    public static double[] FittedEwma(IReadOnlyList<double[]> returns, RefitSchedule schedule)
    {
        var candidates = Array.ConvertAll(Decays, decay => Ewma(returns, decay, schedule));
        var scores = Enumerable.Repeat(double.NaN, returns.Count).ToArray();
        for (var due = schedule.First; due + schedule.Lag < returns.Count; due += schedule.Every)
        {
            var best = candidates.MaxBy(each => each[Math.Max(0, due - schedule.Window)..due].Sum())!;
            var (from, to) = (due + schedule.Lag, Math.Min(returns.Count, due + schedule.Lag + schedule.Every));
            best.AsSpan(from..to).CopyTo(scores.AsSpan(from));
        }

        return scores;
    }

    /// <summary>
    /// An EWMA with normal shocks. It starts from the bars before the first fit, which are in sample.
    /// </summary>
    public static double[] Ewma(IReadOnlyList<double[]> returns, double decay, RefitSchedule schedule)
    {
        var covariance = MeanProducts([.. returns.Take(schedule.First)]);
        var scores = new double[returns.Count];
        foreach (var (t, y) in returns.Index())
        {
            scores[t] = Measure(y, covariance).LogDensity(double.PositiveInfinity);
            covariance = decay * covariance + (1 - decay) * ExpectedProducts(y, covariance);
        }

        return scores;
    }

    /// <summary>
    /// Bollerslev's constant correlation in two steps: a GARCH(1,1) for each series, and on the same window the
    /// correlation of their standardised returns. With t shocks, the joint nu is then chosen by likelihood too.
    /// </summary>
    public static double[] ConstantCorrelation(
        IReadOnlyList<double[]> returns, GarchModel shocks, RefitSchedule schedule)
    {
        var scores = Enumerable.Repeat(double.NaN, returns.Count).ToArray();
        var parameters = new GarchParameters?[returns[0].Length];
        for (var due = schedule.First; due + schedule.Lag < returns.Count; due += schedule.Every)
        {
            var start = Math.Max(0, due - schedule.Window);
            var end = Math.Min(returns.Count, due + schedule.Lag + schedule.Every);
            var span = returns.Take(start..end).ToList();
            var sds =
                parameters.Select((_, i) => Volatilities(span, i, due - start, shocks, ref parameters[i])).ToList();
            var z = span.Select((y, t) => y.Select((value, i) => value / sds[i][t]).ToArray()).ToList();
            var window = z[..(due - start)];
            var products = MeanProducts(window);
            var correlation =
                products.MapIndexed((i, j, cell) => i == j ? 1 : cell / Math.Sqrt(products[i, i] * products[j, j]));
            var nu = double.PositiveInfinity;
            if (shocks != GarchModel.Normal)
            {
                var measures = window.ConvertAll(each => Measure(each, correlation));
                nu = Nus.MaxBy(each => measures.Sum(measure => measure.LogDensity(each)));
            }

            for (var t = due + schedule.Lag; t < end; t++)
            {
                var logScale =
                    returns[t].Select((value, i) => double.IsNaN(value) ? 0 : Math.Log(sds[i][t - start])).Sum();
                scores[t] = Measure(z[t - start], correlation).LogDensity(nu) - logScale;
            }
        }

        return scores;
    }

    /// <summary>Fits one series on the first bars of a span, and predicts its volatility through all of them.</summary>
    private static double[] Volatilities(
        List<double[]> span, int series, int fitted, GarchModel shocks, ref GarchParameters? last)
    {
        double[] sample = [.. span.Take(fitted).Select(y => y[series]).Where(double.IsFinite)];
        var sds = Enumerable.Repeat(double.NaN, span.Count).ToArray();
        if (Array.Exists(sample, value => value != 0))
        {
            last = Garch.Fit(sample, shocks, last).Parameters;
            var filter = new GarchFilter(last, sample.Average(value => value * value));
            foreach (var (t, y) in span.Index().Where(bar => !double.IsNaN(bar.Item[series])))
            {
                sds[t] = Math.Sqrt(filter.Variance);
                filter.Update(y[series]);
            }
        }

        return sds;
    }

    /// <summary>The second moments. Missing values are filled in from the others, by a few steps of EM.</summary>
    private static Matrix<double> MeanProducts(List<double[]> window)
    {
        var size = window[0].Length;
        double Square(int i) => window.Select(y => y[i] * y[i]).Where(double.IsFinite).DefaultIfEmpty().Average();
        var moments = Matrix<double>.Build.DenseDiagonal(size, size, i => Square(i) is > 0 and var square ? square : 1);
        for (var steps = window.Exists(y => Array.Exists(y, double.IsNaN)) ? 6 : 1; steps > 0; steps--)
        {
            moments =
                window.Select(y => ExpectedProducts(y, moments)).Aggregate((sum, each) => sum + each) / window.Count;
        }

        return moments;
    }

    /// <summary>E[y·y′] given the returns that are there, for normal returns of this covariance.</summary>
    private static Matrix<double> ExpectedProducts(double[] y, Matrix<double> covariance)
    {
        var (seen, values, block) = Observed(y, covariance);
        if (seen.Length == y.Length || seen.Length == 0)
        {
            return seen.Length == 0 ? covariance : values!.OuterProduct(values);
        }

        var cross = Matrix<double>.Build.Dense(y.Length, seen.Length, (i, j) => covariance[i, seen[j]]);
        var regression = cross * block!.Inverse();
        var mean = regression * values!;
        return mean.OuterProduct(mean) + covariance - regression.TransposeAndMultiply(cross);
    }

    private static Distance Measure(double[] y, Matrix<double> covariance)
    {
        var (seen, values, block) = Observed(y, covariance);
        if (seen.Length == 0)
        {
            return default;
        }

        var factors = block!.LU();
        var logDeterminant = factors.U.Diagonal().Sum(pivot => Math.Log(Math.Abs(pivot)));
        return new(seen.Length, values! * factors.Solve(values), logDeterminant);
    }

    private static (int[] Seen, Vector<double>? Values, Matrix<double>? Block) Observed(
        double[] y, Matrix<double> covariance)
    {
        int[] seen = [.. Enumerable.Range(0, y.Length).Where(i => !double.IsNaN(y[i]))];
        return seen.Length == 0 ? (seen, null, null) : (
            seen,
            Vector<double>.Build.Dense(seen.Length, i => y[seen[i]]),
            Matrix<double>.Build.Dense(seen.Length, seen.Length, (i, j) =>
                covariance[seen[i], seen[j]] * (i == j ? 1 + Ridge : 1)));
    }

    /// <summary>All that an elliptical density needs of a bar: its size, y′·Σ⁻¹·y and log|Σ|.</summary>
    private readonly record struct Distance(int Count, double Square, double LogDeterminant)
    {
        /// <summary>For t shocks of unit variance, which are normal if nu is infinite.</summary>
        public double LogDensity(double nu) => double.IsPositiveInfinity(nu)
            ? -(Count * Math.Log(2 * Math.PI) + LogDeterminant + Square) / 2
            : SpecialFunctions.GammaLn((nu + Count) / 2) - SpecialFunctions.GammaLn(nu / 2)
                - (Count * Math.Log(Math.PI * (nu - 2)) + LogDeterminant
                    + (nu + Count) * Math.Log(1 + Square / (nu - 2))) / 2;
    }
}
