using SvFilter;
using SvFilter.Multivariate;
using SvStream.Engine.Baskets;
using SvStream.Settings;

namespace SvStream.Commands;

/// <summary>The joint model with which <c>simulate</c> moves its symbols together.</summary>
internal sealed record SimulatedBasket(IReadOnlyList<string> Symbols, MsvModel Model)
{
    private const double Correlation = 0.5;

    /// <summary>Each symbol with a plain model, which only draws its ticks between the closes.</summary>
    public IReadOnlyList<(string Symbol, Model Model)> Members =>
        [.. Symbols.Select(symbol => (symbol, SvFilter.Model.Create("normal", 0, 0, 1)))];

    /// <summary>The symbols and their model, or null if the flags ask for independent symbols.</summary>
    /// <param name="run">The run.</param>
    /// <param name="symbols">The symbols that the user named, or null.</param>
    /// <param name="bar">The length of a bar.</param>
    public static SimulatedBasket? Read(Invocation run, IReadOnlyList<string>? symbols, TimeSpan bar)
    {
        var name = run.Get(SimulatedModels.Name);
        var given = run.Get(SimulatedModels.Fits) is { } path ? ParameterFile.Read(path).Joint : [];
        if (given.Count == 0 && !ModelOptions.IsJoint(name))
        {
            return null;
        }

        if (run.Settings.IsGiven(SimulatedModels.Values)
            || (run.Settings.IsGiven(SimulatedModels.Fits) && run.Settings.IsGiven(SimulatedModels.Name)))
        {
            throw new UsageException(
                "a model of several symbols takes --model for typical values, or --parameters alone");
        }

        var fit = given.Count > 0 ? given[0] : null;
        symbols ??= fit?.Symbols ?? [.. Enumerable.Range(1, fit?.Model.Series ?? 2).Select(number => $"SIM{number}")];
        var kind = fit?.Model.Kind ?? JointModels.Parse(name);
        var (least, most) = fit is not null ? (fit.Model.Series, fit.Model.Series)
            : (2, kind == MsvKind.DynamicCorrelation ? 2 : LimitOptions.Read(run.Settings).Basket);
        var range = most > least ? $"{least} to {most}" : $"{least}";
        return symbols.Count >= least && symbols.Count <= most
            ? new(symbols, fit?.Model ?? Typical(kind, symbols.Count, Math.Log(0.01 * 0.01 * bar.TotalDays)))
            : throw new UsageException($"this {JointModels.NameOf(kind)} takes {range} symbols, not {symbols.Count}");
    }

    private static MsvModel Typical(MsvKind kind, int count, double mu)
    {
        double[] Each(double value) => [.. Enumerable.Repeat(value, count)];
        double[][] Matrix(Func<int, int, double> cell) =>
            [.. Enumerable.Range(0, count).Select(i => Enumerable.Range(0, count).Select(j => cell(i, j)).ToArray())];

        var independent = new MsvParameters(Each(mu), Each(0.97), Each(0.2));
        var correlated = independent with { Correlation = Matrix((i, j) => i == j ? 1 : Correlation) };
        var led = correlated with
        {
            Phi = [0.97, .. Each(0.9)[1..]],
            Spillover = Matrix((i, j) => i > 0 && j == 0 ? 0.08 : 0),
        };
        return new(kind, kind switch
        {
            MsvKind.Independent => independent,
            MsvKind.ConstantCorrelation => correlated,
            MsvKind.GrangerCausality => led,
            MsvKind.CorrelatedVolatility => correlated with { VolatilityCorrelation = correlated.Correlation },
            MsvKind.Full => led with { VolatilityCorrelation = correlated.Correlation },
            MsvKind.HeavyTailed => correlated with { Nu = 8 },
            MsvKind.DynamicCorrelation =>
                new([mu, mu, 2 * Math.Atanh(Correlation)], [0.97, 0.97, 0.98], [0.2, 0.2, 0.15]),
            _ => new([mu - Math.Log(2)], [0.97], [0.2])
            {
                Loadings = Each(1),
                Noise = Each(Math.Sqrt(Math.Exp(mu) / 2)),
            },
        });
    }
}
