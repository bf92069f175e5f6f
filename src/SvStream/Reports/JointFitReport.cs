using MathNet.Numerics.Distributions;
using SvFilter.Multivariate;
using SvStream.Engine.Baskets;
using SvStream.Engine.Records;

namespace SvStream.Reports;

/// <summary>What a person reads of a fit of several symbols.</summary>
internal static class JointFitReport
{
    /// <summary>More lines than this cannot be told apart.</summary>
    private const int MostLines = 6;

    public static ResultTable Comparison(IReadOnlyList<JointFit> fits)
    {
        var table = new ResultTable("The models compared", "model", "parameters", "logLik", "AIC", "converged")
        {
            Stressed = fits.Index().MinBy(each => each.Item.Fit.Aic).Index,
        };
        table.Rows.AddRange(fits.Select(each => each.Fit).Select(fit => new[]
        {
            JointModels.NameOf(fit.Model.Kind),
            Figure.Count(fit.FreeParameters),
            Figure.Fixed(fit.LogLikelihood, 3),
            Figure.Fixed(fit.Aic, 2),
            fit.Converged ? "yes" : "no",
        }));
        return table;
    }

    public static IEnumerable<ResultTable> Tables(JointFit result)
    {
        var (symbols, model, errors) = (result.Symbols, result.Fit.Model, result.Fit.StandardErrors);
        var p = model.Parameters;
        yield return States(result);
        if (p is { Loadings: { } loadings, Noise: { } noise })
        {
            var table = new ResultTable("Each symbol's part", "symbol", "loading", "noise");
            table.Rows.AddRange(symbols.Select((symbol, i) =>
                new[] { symbol, Cell(loadings[i], errors?.Loadings![i]), Cell(noise[i], errors?.Noise![i]) }));
            yield return table;
        }

        if (p.Correlation is { } correlation)
        {
            yield return Triangle("Correlation of returns", symbols, correlation, errors?.Correlation);
        }

        if (p.VolatilityCorrelation is { } shocks)
        {
            yield return Triangle(
                "Correlation of shocks to volatility", symbols, shocks, errors?.VolatilityCorrelation);
        }

        if (p.Spillover is { } spillover)
        {
            yield return Granger(result, spillover);
        }
    }

    public static void Add(Page page, JointFit result, JointPaths paths)
    {
        var (symbols, fit) = (result.Symbols, result.Fit);
        page.Section(JointModels.NameOf(fit.Model.Kind));
        page.Cards(
            ("Symbols", Figure.Count(symbols.Count)),
            ("Bars", Figure.Count(fit.Bars)),
            ("Log likelihood", Figure.Fixed(fit.LogLikelihood, 2)),
            ("AIC", Figure.Fixed(fit.Aic, 1)));
        Tables(result).ToList().ForEach(page.Table);

        // Pairs with the first symbol come first, so a wide basket shows those.
        var times = paths.Bars.Select(bar => bar.Time).ToArray();
        var pairs = symbols.SelectMany((_, i) => Enumerable.Range(i + 1, symbols.Count - i - 1).Select(j => (i, j)))
            .Take(paths.CorrelationMoves ? Math.Max(MostLines, symbols.Count - 1) : 0)
            .ToList();
        var smoothed = paths.Smoothed
            .Select(c => (Sd: Moments.Volatility(c),
                Rho: pairs.ConvertAll(at => c[at.i][at.j] / Math.Sqrt(c[at.i][at.i] * c[at.j][at.j]))))
            .ToList();
        foreach (var some in pairs.Index().Chunk(MostLines))
        {
            var lines = some.Select((pair, colour) => new Trace(
                $"{symbols[pair.Item.i]} and {symbols[pair.Item.j]}", smoothed.ConvertAll(bar => bar.Rho[pair.Index]),
                    colour));
            page.Chart(
                new Chart("Correlation over time", [.. lines]) { Times = times, Note = "Smoothed: given all bars." });
        }

        foreach (var (i, symbol) in symbols.Index())
        {
            var sizes =
                new Trace("size of the return", [.. paths.Bars.Select(bar => Math.Abs(bar.Returns[i]))], Trace.Grey);
            var volatility = new Trace("smoothed volatility", smoothed.ConvertAll(bar => bar.Sd[i]), 0);
            page.Chart(new Chart(symbol, sizes, volatility) { Times = times, Half = true });
        }
    }

    private static ResultTable States(JointFit result)
    {
        var (fit, p, errors) = (result.Fit, result.Fit.Model.Parameters, result.Fit.StandardErrors);
        IReadOnlyList<string> names = fit.Model.Kind switch
        {
            MsvKind.Factor => ["(factor)"],
            MsvKind.DynamicCorrelation => [.. result.Symbols, "(correlation)"],
            _ => result.Symbols,
        };
        var title = $"{JointModels.NameOf(fit.Model.Kind)}: {Figure.Count(fit.Bars)} bars, "
            + $"logLik {Figure.Fixed(fit.LogLikelihood, 3)}, AIC {Figure.Fixed(fit.Aic, 2)}";
        var table = new ResultTable(title, "symbol", "mu", "phi", "sigma");
        table.Rows.AddRange(names.Select((name, i) => new[]
        {
            name, Cell(p.Mu[i], errors?.Mu[i]), Cell(p.Phi[i], errors?.Phi[i]), Cell(p.Sigma[i], errors?.Sigma[i]),
        }));
        string?[] notes =
        [
            p.Nu is { } nu ? $"nu is {Cell(nu, errors?.Nu)}." : null,
            fit.Model.Kind == MsvKind.DynamicCorrelation
                ? "The correlation is tanh(q/2), and the last row is of q."
                : null,
            errors is null
                ? "There are no standard errors: the likelihood is flat in some direction, as at a parameter's limit."
                : "Standard errors are in brackets.",
            fit.Failure is { } failure ? $"The fit did not converge: {failure}." : null,
        ];
        table.Notes.AddRange(notes.OfType<string>());
        return table;
    }

    private static ResultTable Triangle(
        string title, IReadOnlyList<string> symbols, double[][] values, double[][]? errors)
    {
        var table = new ResultTable(title, ["symbol", .. symbols.SkipLast(1)]);
        for (var i = 1; i < symbols.Count; i++)
        {
            table.Add(
                [symbols[i], .. values[i].SkipLast(1).Select((value, j) => j < i ? Cell(value, errors?[i][j]) : "")]);
        }

        return table;
    }

    private static ResultTable Granger(JointFit result, double[][] spillover)
    {
        var (symbols, fit) = (result.Symbols, result.Fit);
        var table = new ResultTable("Granger causality in volatility", "from, to", "spillover", "Wald p");
        foreach (var (cause, effect) in symbols.SelectMany((_, j) => symbols.Select((_, i) => (j, i))))
        {
            if (effect > cause || (effect < cause && fit.Model.Kind == MsvKind.Full))
            {
                var (value, error) = (spillover[effect][cause], fit.StandardErrors?.Spillover![effect][cause]);
                var p = error > 0 ? 2 * Normal.CDF(0, error.Value, -Math.Abs(value)) : double.NaN;
                table.Add($"{symbols[cause]} -> {symbols[effect]}", Cell(value, error), Figure.PValue(p));
            }
        }

        if (fit.Granger is { } test)
        {
            table.Notes.Add($"Likelihood-ratio test of no causality: {Figure.Fixed(test.Statistic, 2)} on "
                + $"{test.DegreesOfFreedom} degrees of freedom, p {Figure.PValue(test.PValue)}.");
        }

        if (fit.Model.Kind == MsvKind.GrangerCausality)
        {
            table.Notes.Add("A symbol can drive only those after it in --symbols; msv-full tests both ways.");
        }

        return table;
    }

    private static string Cell(double value, double? error) =>
        Figure.Significant(value) + (error > 0 ? $" ({Figure.Significant(error.Value, 2)})" : "");
}
