using SvCalibrator;
using SvStream.Fits;
using SvStream.Settings;

namespace SvStream.Reports;

/// <summary>What a person reads of one symbol's fits.</summary>
internal static class FitTables
{
    public static IEnumerable<ResultTable> Of(IReadOnlyList<FitResult> results) =>
        [.. results.Select(Estimates), .. results.Count > 1 ? [Comparison(results)] : Array.Empty<ResultTable>()];

    public static ResultTable Estimates(FitResult result)
    {
        var (series, fit) = (result.Series, result.Fit);
        var posterior = fit.Posterior;
        var table = new ResultTable(
            $"{series.Symbol}: {fit.Model.Parts} by {Parse.NameOf(fit.Method)}, {Figure.Count(fit.Count)} returns",
            posterior is null
                ? ["parameter", "estimate", "std. error", "95% from", "to"]
                : ["parameter", "mean", "std. dev.", "2.5%", "97.5%", "median", "mode", "autocorr.", "eff. draws"]);
        foreach (var estimate in fit.Estimates)
        {
            var summary = posterior?.Parameters.FirstOrDefault(each => each.Name == estimate.Name);
            string[] cells =
            [
                NameOf(estimate, result),
                Figure.Significant(estimate.Value, 5),
                .. new[] { estimate.StandardError, estimate.Lower, estimate.Upper }.Select(Cell),
                Cell(summary?.Median),
                Cell(summary?.Mode),
                Figure.Fixed(summary?.AutocorrelationTime ?? double.NaN, 1),
                Figure.Fixed(summary?.EffectiveSampleSize ?? double.NaN, 0),
            ];
            table.Add(cells[..table.Columns.Count]);
        }

        table.Notes.AddRange([.. Verdicts(result), .. Preparation(series)]);
        return table;
    }

    public static ResultTable Comparison(IReadOnlyList<FitResult> results)
    {
        var table = new ResultTable(
            $"{results[0].Series.Symbol}: the models compared",
            "model", "free", "log likelihood", "AIC", "BIC", "log score", "Ljung-Box p", "of squares p", "normality p");
        foreach (var result in results)
        {
            var (fit, tests) = (result.Fit, result.Residuals);
            table.Add(
                $"{fit.Model.Parts}",
                Figure.Count(fit.Estimates.Count - result.Fixed.Count),
                Figure.Fixed(fit.LogLikelihood, 3),
                Figure.Fixed(fit.Aic, 2),
                Figure.Fixed(fit.Bic, 2),
                Figure.Fixed(result.LogScore, 4),
                Figure.PValue(tests.LjungBox.PValue),
                Figure.PValue(tests.LjungBoxSquares.PValue),
                Figure.PValue(tests.JarqueBera.PValue));
        }

        var best = Best(results);
        table.Stressed = results.Index().First(each => each.Item == best).Index;
        table.Notes.Add(ReadSameData(results)
            ? $"By AIC the best is {best.Fit.Model.Parts}."
            : "Likelihoods with and without range or volume are of different data, so compare the log score, which is "
                + $"of the returns alone. By that the best is {best.Fit.Model.Parts}.");
        return table;
    }

    public static FitResult Best(IReadOnlyList<FitResult> results) =>
        ReadSameData(results) ? results.MinBy(each => each.Fit.Aic)! : results.MaxBy(each => each.LogScore)!;

    private static bool ReadSameData(IReadOnlyList<FitResult> results) =>
        results.DistinctBy(each => (each.Fit.Model.Parts.HasRange, each.Fit.Model.Parts.HasVolume)).Count() == 1;

    private static string Cell(double? value) => Figure.Significant(value ?? double.NaN);

    private static string NameOf(ParameterEstimate estimate, FitResult result)
    {
        var regressors = result.Series.Regressors;
        var column = result.Fit.Model.Parts.IndexOf(estimate.Name) - (result.Fit.Estimates.Count - regressors.Count);
        var name = column >= 0 ? $"{estimate.Name} ({regressors.GetAt(column).Key})" : estimate.Name;
        return result.Fixed.Contains(estimate.Name) ? $"{name} (fixed)" : name;
    }

    private static IEnumerable<string> Verdicts(FitResult result)
    {
        var (fit, tests) = (result.Fit, result.Residuals);
        if (!fit.Converged)
        {
            yield return $"NOT CONVERGED: {fit.Reason}.";
        }

        var kind = fit.Method is FitMethod.Qml or FitMethod.Qml1 or FitMethod.Qml2
            ? "Log quasi-likelihood"
            : "Log likelihood";
        var noise = fit.MonteCarloError is { } error ? $" (Monte Carlo error {Figure.Significant(error, 2)})" : "";
        var accepted = fit.Posterior is { } chain
            ? $"; {Figure.Percent(chain.AcceptanceRate)} of proposals accepted"
            : "";
        yield return $"{kind} {Figure.Fixed(fit.LogLikelihood, 3)}{noise}, AIC {Figure.Fixed(fit.Aic, 2)}, "
            + $"BIC {Figure.Fixed(fit.Bic, 2)}; {Figure.Significant(result.Seconds, 2)} s{accepted}.";
        yield return $"Residuals: Ljung-Box({ResidualTests.Lags}) {Spell(tests.LjungBox)}, of squares "
            + $"{Spell(tests.LjungBoxSquares)}; Jarque-Bera {Spell(tests.JarqueBera)}.";
        foreach (var (against, test) in result.LikelihoodRatios)
        {
            yield return $"Likelihood ratio against {against}, on {test.Degrees} d.f.: {Spell(test)}.";
        }

        foreach (var estimate in fit.Estimates.ExceptBy(result.Fixed, each => each.Name).Where(HasNote))
        {
            yield return $"No standard error: {estimate.Note}.";
        }

        static bool HasNote(ParameterEstimate estimate) => estimate.Note is not null;
    }

    private static IEnumerable<string> Preparation(FitSeries series)
    {
        if (series.Mean is { } mean)
        {
            yield return $"The mean, {Figure.Significant(mean)}, was subtracted.";
        }

        if (series.Prewhitening is { } ar)
        {
            yield return $"Pre-whitened by an AR(1): intercept {Cell(ar.Intercept)} ({Cell(ar.InterceptError)}), "
                + $"slope {Cell(ar.Slope)} ({Cell(ar.SlopeError)}), robust Ljung-Box {Spell(ar.LjungBox)}.";
        }

        if (series.LeftOut > 0)
        {
            yield return $"Left out, as across a break or a split or of a stuck price: {Figure.Count(series.LeftOut)}.";
        }
    }

    private static string Spell(TestResult test) =>
        $"{Figure.Fixed(test.Statistic, 2)} (p {Figure.PValue(test.PValue)})";
}
