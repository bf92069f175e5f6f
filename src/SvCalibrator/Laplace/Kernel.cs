using System.Runtime.CompilerServices;
using SvCalibrator.Estimation;
using SvFilter.Numerics;
using SvFilter.Parts;

namespace SvCalibrator.Laplace;

/// <summary>
/// What the observations add to the joint density along a path of log variances: for each bar the log density ℓ(h),
/// and under leverage the shock e(h) that moves the next bar.
/// </summary>
internal abstract class Kernel
{
    /// <summary>Takes the parameters' values for the calls that follow.</summary>
    public abstract void Prepare(double[] values);

    /// <summary>Writes its bars' derivatives at a path, and gives the sum of their ℓ.</summary>
    public abstract double Expand(double[] path, Derivatives derivatives);

    /// <summary>Gives the same sum, and need write only e itself.</summary>
    public virtual double Sum(double[] path, Derivatives derivatives) => Expand(path, derivatives);

    /// <summary>
    /// Adds, at the path last expanded, the gradient in the parameters of Σ ℓ + shift·ℓ′ + variance·ℓ″/2 + u₀·e + u₁·e′
    /// + u₂·e″, for fixed weights.
    /// </summary>
    public abstract void AddGradient(double[] path, Weights weights, Span<double> gradient);

    /// <summary>The kernels that between them cover every bar of a problem.</summary>
    [MethodImpl(Compilation.Hot)]
    public static Kernel[] For(Problem problem, bool handWritten)
    {
        var closed = handWritten && problem.Parts.HasSquaresForm && !problem.Parts.HasVolume;
        var groups = new SortedDictionary<Terms, List<int>>();
        for (var t = 0; t < problem.Series.Count; t++)
        {
            var terms = problem.Series.TermsAt(t);
            if (!closed || terms == Terms.Censoring)
            {
                if (!groups.TryGetValue(terms, out var bars))
                {
                    groups[terms] = bars = [];
                }

                bars.Add(t);
            }
        }

        var selections = groups.Select(group => (Terms: group.Key, Bars: new Selection([.. group.Value])));
        return closed
            ? [new SquaresKernel(problem), .. selections.Select(group => new CensoringKernel(problem, group.Bars))]
            : [.. selections.Select(group => new AutomaticKernel(problem, group.Terms, group.Bars))];
    }
}

/// <summary>For each bar, the derivatives of ℓ in h, and e with its derivatives. Without leverage, e stays 0.</summary>
internal sealed class Derivatives
{
    public Derivatives(int count, bool leverage, Scratch scratch)
    {
        (L1, L2, L3, E0) = (scratch.Rent(count), scratch.Rent(count), scratch.Rent(count), scratch.Rent(count));
        (E1, E2, E3) = leverage ? (scratch.Rent(count), scratch.Rent(count), scratch.Rent(count)) : (E0, E0, E0);
    }

    public double[] L1 { get; }

    public double[] L2 { get; }

    public double[] L3 { get; }

    public double[] E0 { get; }

    public double[] E1 { get; }

    public double[] E2 { get; }

    public double[] E3 { get; }
}

/// <summary>
/// For each bar, the weights of <see cref="Kernel.AddGradient"/>. Those on e exist only if e has parameters.
/// </summary>
internal sealed class Weights(int count, bool onShock, Scratch scratch)
{
    public double[] Shift { get; } = scratch.Rent(count);

    public double[] Variance { get; } = scratch.Rent(count);

    public double[][]? OnShock { get; } =
        onShock ? [scratch.Rent(count), scratch.Rent(count), scratch.Rent(count)] : null;
}
