namespace SvCalibrator.Baselines;

/// <summary>Maps free coordinates to a stationary GARCH of returns with unit mean square.</summary>
/// <remarks>
/// Fits often end on a bound (Alpha = 0 on stock indices). A sine reaches the bound at a finite point, where the
/// optimum is a regular one; behind a logistic curve a search would creep on, and a warm start would never return.
/// </remarks>
internal sealed class GarchCoordinates(GarchModel model)
{
    /// <summary>The order of the parameters in <see cref="Values"/>, and of a gradient with respect to them.</summary>
    public const int Omega = 0, Alpha = 1, Beta = 2, Gamma = 3, InverseNu = 4, A = 5, B = 6, D = 7, Count = 8;

    private const double MostPersistence = 1 - 1e-6;
    private const double LeastInverseNu = 1 / 500.0;
    private const double MostInverseNu = 1 / 2.05;

    // A start on a bound could not leave it, as the slope of the sine is zero there.
    private const double Inset = 0.002;

    private readonly bool _integrated = model.HasFlag(GarchModel.Integrated);

    /// <summary>The free coordinates near these parameters.</summary>
    public double[] Encode(GarchParameters parameters)
    {
        var news = parameters.Alpha + parameters.Gamma / 2;
        var persistence = news + parameters.Beta;
        List<double> free = [Angle(persistence > 0 ? news / persistence : 0)];
        if (!_integrated)
        {
            free.AddRange(Angle(persistence), Math.Sqrt(Math.Max(parameters.Omega, 1e-4)));
        }

        if (model.HasFlag(GarchModel.Gjr))
        {
            free.Add(Angle(news > 0 ? parameters.Alpha / (2 * news) : 0.5));
        }

        if (model.HasFlag(GarchModel.StudentT))
        {
            free.Add(Angle((1 / parameters.Nu - LeastInverseNu) / (MostInverseNu - LeastInverseNu)));
        }

        if (model.HasFlag(GarchModel.InMean))
        {
            free.AddRange(parameters.A, parameters.B, parameters.D);
        }

        return [.. free];
    }

    public GarchParameters Decode(ReadOnlySpan<double> free)
    {
        Span<double> values = stackalloc double[Count];
        Values(free, values);
        return new GarchParameters(values[Omega], values[Alpha], values[Beta])
        {
            Gamma = values[Gamma],
            Nu = 1 / values[InverseNu],
            A = values[A],
            B = values[B],
            D = values[D],
        };
    }

    /// <summary>The chain rule. The map is cheap and smooth, so central differences are exact to about 1e-10.</summary>
    public void PullBack(ReadOnlySpan<double> free, ReadOnlySpan<double> slopes, Span<double> gradient)
    {
        const double Step = 1e-5;
        Span<double> moved = stackalloc double[free.Length];
        Span<double> above = stackalloc double[Count];
        Span<double> below = stackalloc double[Count];
        for (var i = 0; i < free.Length; i++)
        {
            free.CopyTo(moved);
            moved[i] = free[i] + Step;
            Values(moved, above);
            moved[i] = free[i] - Step;
            Values(moved, below);
            gradient[i] = 0;
            for (var j = 0; j < Count; j++)
            {
                gradient[i] += slopes[j] * (above[j] - below[j]) / (2 * Step);
            }
        }
    }

    private static double Share(double angle) => Math.Sin(angle) * Math.Sin(angle);

    private static double Angle(double share) => Math.Asin(Math.Sqrt(Math.Clamp(share, Inset, 1 - Inset)));

    private void Values(ReadOnlySpan<double> free, Span<double> values)
    {
        values.Clear();
        var next = 0;
        var newsShare = Share(free[next++]);
        var persistence = _integrated ? 1 : MostPersistence * Share(free[next++]);
        values[Omega] = _integrated ? 0 : GarchFilter.Floor + Math.Pow(free[next++], 2);
        var news = persistence * newsShare;
        values[Beta] = persistence - news;
        values[Alpha] = model.HasFlag(GarchModel.Gjr) ? 2 * news * Share(free[next++]) : news;
        values[Gamma] = Math.Max(2 * (news - values[Alpha]), -values[Alpha]);
        if (model.HasFlag(GarchModel.StudentT))
        {
            values[InverseNu] = LeastInverseNu + (MostInverseNu - LeastInverseNu) * Share(free[next++]);
        }

        free[next..].CopyTo(values[A..]);
    }
}
