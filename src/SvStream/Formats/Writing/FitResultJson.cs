using System.Text.Json;
using SvCalibrator;
using SvStream.Fits;

namespace SvStream.Formats.Writing;

/// <summary>The record that <c>fit</c> prints. A field that belongs to a flag or a method comes only with it.</summary>
internal static class FitResultJson
{
    public static void WriteFields(FitResult result, Utf8JsonWriter json)
    {
        var fit = result.Fit;
        json.WriteString("symbol"u8, result.Series.Symbol);
        FitJson.WriteFields(fit, json);
        json.WriteNumber("seconds"u8, Math.Round(result.Seconds, 6));
        json.WriteString("failure"u8, fit.Reason);
        json.WriteNumberOrNull("bic"u8, fit.Bic);
        json.WriteNumberOrNull("logScore"u8, result.LogScore);
        WriteIntervals(fit, json);
        WriteNames("atBound"u8, fit.Estimates.Where(each => each.AtBound).Select(each => each.Name), json);
        WriteNames("fixed"u8, result.Fixed, json);
        WriteTests(result, json);
        WritePreparation(result.Series, json);
        if (fit.MonteCarloError is { } error)
        {
            json.WriteNumberOrNull("monteCarloError"u8, error);
        }

        if (fit.Posterior is { } posterior)
        {
            WritePosterior(posterior, json);
        }
    }

    private static void WriteIntervals(Fit fit, Utf8JsonWriter json)
    {
        json.WriteStartObject("intervals"u8);
        foreach (var estimate in fit.Estimates)
        {
            if (estimate is { Lower: { } lower, Upper: { } upper } && double.IsFinite(upper - lower))
            {
                json.WriteStartArray(estimate.Name);
                json.WriteNumberValue(lower);
                json.WriteNumberValue(upper);
                json.WriteEndArray();
            }
            else
            {
                json.WriteNull(estimate.Name);
            }
        }

        json.WriteEndObject();
    }

    private static void WriteTests(FitResult result, Utf8JsonWriter json)
    {
        json.WriteStartObject("residualTests"u8);
        WriteTest("ljungBox", result.Residuals.LjungBox, json);
        WriteTest("ljungBoxSquares", result.Residuals.LjungBoxSquares, json);
        WriteTest("jarqueBera", result.Residuals.JarqueBera, json);
        json.WriteEndObject();
        json.WriteStartObject("likelihoodRatios"u8);
        foreach (var (against, test) in result.LikelihoodRatios)
        {
            WriteTest(against, test, json);
        }

        json.WriteEndObject();
    }

    private static void WritePreparation(FitSeries series, Utf8JsonWriter json)
    {
        if (series.Mean is { } mean)
        {
            json.WriteNumberOrNull("mean"u8, mean);
        }

        if (series.Prewhitening is { } regression)
        {
            json.WriteStartObject("prewhitening"u8);
            json.WriteNumberOrNull("intercept"u8, regression.Intercept);
            json.WriteNumberOrNull("interceptError"u8, regression.InterceptError);
            json.WriteNumberOrNull("slope"u8, regression.Slope);
            json.WriteNumberOrNull("slopeError"u8, regression.SlopeError);
            WriteTest("ljungBox", regression.LjungBox, json);
            json.WriteEndObject();
        }

        if (series.Regressors.Count > 0)
        {
            WriteNames("regressors"u8, series.Regressors.Keys, json);
        }
    }

    private static void WritePosterior(Posterior posterior, Utf8JsonWriter json)
    {
        json.WriteNumberOrNull("acceptanceRate"u8, posterior.AcceptanceRate);
        json.WriteStartObject("posterior"u8);
        foreach (var summary in posterior.Parameters)
        {
            json.WriteStartObject(summary.Name);
            json.WriteNumberOrNull("mode"u8, summary.Mode);
            json.WriteNumberOrNull("mean"u8, summary.Mean);
            json.WriteNumberOrNull("sd"u8, summary.StandardDeviation);
            json.WriteNumberOrNull("lower"u8, summary.Lower);
            json.WriteNumberOrNull("median"u8, summary.Median);
            json.WriteNumberOrNull("upper"u8, summary.Upper);
            json.WriteNumberOrNull("autocorrelationTime"u8, summary.AutocorrelationTime);
            json.WriteNumberOrNull("effectiveSampleSize"u8, summary.EffectiveSampleSize);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void WriteTest(string name, TestResult test, Utf8JsonWriter json)
    {
        json.WriteStartObject(name);
        json.WriteNumberOrNull("statistic"u8, test.Statistic);
        json.WriteNumber("degrees"u8, test.Degrees);
        json.WriteNumberOrNull("p"u8, test.PValue);
        json.WriteEndObject();
    }

    private static void WriteNames(ReadOnlySpan<byte> name, IEnumerable<string> names, Utf8JsonWriter json)
    {
        json.WriteStartArray(name);
        foreach (var each in names)
        {
            json.WriteStringValue(each);
        }

        json.WriteEndArray();
    }
}
