using System.Text.Json;
using SvCalibrator;
using SvStream.Engine.Records;

namespace SvStream.Formats.Writing;

/// <summary>The fields of a Fit record, and of the Calibration record that extends it.</summary>
internal static class FitJson
{
    public static void WriteFields(Calibration calibration, Utf8JsonWriter json)
    {
        json.WriteString("symbol"u8, calibration.Symbol);
        json.WriteNumber("seq"u8, calibration.Seq);
        if (calibration.Fit is { } fit)
        {
            WriteFields(fit, json);
        }
        else
        {
            json.WriteBoolean("converged"u8, false);
            foreach (var name in (string[])["model", "method", "n", "logLik", "aic", "parameters", "standardErrors"])
            {
                json.WriteNull(name);
            }
        }

        json.WriteBoolean("accepted"u8, calibration.Accepted);
        json.WriteString("reason"u8, calibration.Reason);
        json.WriteNumber("parameterVersion"u8, calibration.ParameterVersion);
    }

    public static void WriteFields(Fit fit, Utf8JsonWriter json)
    {
        json.WriteString("model"u8, fit.Model.Parts.ToString());
        json.WriteString("method"u8, RecordNames.Of(fit.Method));
        json.WriteNumber("n"u8, fit.Count);
        json.WriteBoolean("converged"u8, fit.Converged);
        json.WriteNumberOrNull("logLik"u8, fit.LogLikelihood);
        json.WriteNumberOrNull("aic"u8, fit.Aic);
        WriteEach("parameters"u8, fit, estimate => estimate.Value, json);
        WriteEach("standardErrors"u8, fit, estimate => estimate.StandardError, json);
        if (fit.Estimates.Any(estimate => estimate.Note is not null))
        {
            json.WriteStartObject("notes"u8);
            foreach (var estimate in fit.Estimates.Where(estimate => estimate.Note is not null))
            {
                json.WriteString(estimate.Name, estimate.Note);
            }

            json.WriteEndObject();
        }
    }

    private static void WriteEach(
        ReadOnlySpan<byte> name,
        Fit fit,
        Func<ParameterEstimate, double?> read,
        Utf8JsonWriter json)
    {
        json.WriteStartObject(name);
        foreach (var estimate in fit.Estimates)
        {
            json.WritePropertyName(estimate.Name);
            if (read(estimate) is { } value && double.IsFinite(value))
            {
                json.WriteNumberValue(value);
            }
            else
            {
                json.WriteNullValue();
            }
        }

        json.WriteEndObject();
    }
}
