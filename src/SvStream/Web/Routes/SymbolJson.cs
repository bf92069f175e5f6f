using System.Text.Json;
using SvFilter;
using SvStream.Formats.Writing;
using SvStream.Web.Store;

namespace SvStream.Web.Routes;

/// <summary>The body of <c>/api/symbols/{symbol}</c>.</summary>
internal static class SymbolJson
{
    public static void Write(SymbolDetail detail, Utf8JsonWriter json)
    {
        var latest = detail.Latest!;
        json.WriteStartObject();
        json.WriteString("symbol", latest.Symbol);
        json.WritePropertyName("latest");
        RecordJson.Write(latest, json);
        var seq = latest.Seq - detail.Bars.Length;
        json.WriteArray("history", detail.Bars, (bar, _) => Write(bar, ++seq, json));
        WriteModel(latest.Model, json);
        json.WritePropertyName("inForce");
        json.WriteRawValue(detail.InForce ?? "null"u8, skipInputValidation: true);
        json.WriteArray("calibrations", detail.Calibrations, (record, _) => json.WriteRawValue(record, true));
        json.WriteArray("alerts", detail.Alerts, RecordJson.Write);
        json.WriteArray("firing", detail.Firing, RecordJson.Write);
        json.WriteStartObject("coverage");
        json.WriteNumber("n", detail.Coverage.Count);
        json.WriteNumber("hits", detail.Coverage.Hits);
        json.WriteNumberOrNull("hitRate"u8, detail.Coverage.HitRate);
        json.WriteArray("pitHistogram", detail.Coverage.Histogram, (count, _) => json.WriteNumberValue(count));
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteModel(Model? model, Utf8JsonWriter json)
    {
        json.WriteString("model", model?.Parts.ToString());
        json.WriteStartObject("parameters");
        foreach (var name in model?.Parts.ParameterNames ?? [])
        {
            json.WriteNumber(name, model![name]);
        }

        json.WriteEndObject();
    }

    private static void Write(PastBar bar, long seq, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteNumber("seq"u8, seq);
        json.WriteTime("time"u8, bar.Time);
        json.WriteNumberOrNull("close"u8, bar.Close);
        Write("return"u8, bar.Return, json);
        Write("volatility"u8, bar.Volatility, json);
        Write("volatilityLow"u8, bar.VolatilityLow, json);
        Write("volatilityHigh"u8, bar.VolatilityHigh, json);
        Write("annualized"u8, bar.Annualized, json);
        Write("valueAtRisk"u8, bar.ValueAtRisk, json);
        json.WriteNumber("parameterVersion"u8, bar.ParameterVersion);
        json.WriteEndObject();
    }

    private static void Write(ReadOnlySpan<byte> name, float value, Utf8JsonWriter json)
    {
        json.WritePropertyName(name);
        Answers.WriteSingle(value, json);
    }
}
