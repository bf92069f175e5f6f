using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using SvStream.Backtesting;
using SvStream.Engine;
using SvStream.Engine.Records;
using SvStream.Fits;

namespace SvStream.Formats.Writing;

/// <summary>
/// The one JSON form of each record, for topics, the API and files alike. docs/records.md defines it.
/// </summary>
/// <remarks>Safe to call from any thread. Nothing here ends a line.</remarks>
internal static class RecordJson
{
    /// <summary>The <c>v</c> of every record.</summary>
    public const int Version = 1;

    /// <summary>Leaves <c>t+leverage</c> and letters beyond ASCII readable. Control characters are escaped.</summary>
    public static readonly JsonWriterOptions Options = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        SkipValidation = true,
    };

    [ThreadStatic]
    private static Utf8JsonWriter? _writer;

    public static void Write(Output record, IBufferWriter<byte> destination)
    {
        var json = WriterTo(destination);
        Write(record, json);
        json.Flush();
    }

    /// <summary>
    /// Writes the record as a value inside a larger document, whose writer has <see cref="Options"/>.
    /// </summary>
    public static void Write(Output record, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteNumber("v"u8, Version);
        switch (record)
        {
            case Estimate estimate:
                WriteFields(estimate, json);
                break;
            case Calibration calibration:
                FitJson.WriteFields(calibration, json);
                break;
            case Alert alert:
                WriteFields(alert, json);
                break;
            case Reject reject:
                WriteFields(reject, json);
                break;
            case FitResult result:
                FitResultJson.WriteFields(result, json);
                break;
            case Score score:
                ScoreJson.WriteFields(score, json);
                break;
            case Covariance covariance:
                BasketJson.WriteFields(covariance, json);
                break;
            case BasketCalibration calibration:
                BasketJson.WriteFields(calibration, json);
                break;
            case JointFit fit:
                BasketJson.WriteFields(fit, json);
                break;
            case JointScore score:
                BasketJson.WriteFields(score, json);
                break;
            default:
                throw new ArgumentException($"{record.GetType().Name} has no JSON form.", nameof(record));
        }

        json.WriteEndObject();
    }

    /// <summary>Writes a tick as the tick topic takes it. What the tick lacks is left out.</summary>
    public static void Write(string symbol, in Tick tick, IBufferWriter<byte> destination)
    {
        var json = WriterTo(destination);
        json.WriteStartObject();
        json.WriteString("symbol"u8, symbol);
        if (tick.Time is not null)
        {
            json.WriteTime("time"u8, tick.Time);
        }

        if (double.IsFinite(tick.Price))
        {
            json.WriteNumber("price"u8, tick.Price);
        }
        else
        {
            // As a string it still reaches the engine, which rejects it just as it does in a replay.
            json.WriteString("price"u8, tick.Price.ToString(System.Globalization.CultureInfo.InvariantCulture));
        }

        WriteIfFinite("high"u8, tick.High, json);
        WriteIfFinite("low"u8, tick.Low, json);
        WriteIfFinite("size"u8, tick.Size, json);
        json.WriteEndObject();
        json.Flush();
    }

    public static byte[] ToBytes(Output record)
    {
        var buffer = new ArrayBufferWriter<byte>(1024);
        Write(record, buffer);
        return buffer.WrittenSpan.ToArray();
    }

    public static string ToText(Output record) => Encoding.UTF8.GetString(ToBytes(record));

    /// <summary>Writes a number, or null for NaN and the infinities, which JSON lacks.</summary>
    public static void WriteNumberOrNull(this Utf8JsonWriter json, ReadOnlySpan<byte> name, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumber(name, value);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    /// <summary>Writes a time that is in UTC, whatever its kind says, or null.</summary>
    public static void WriteTime(this Utf8JsonWriter json, ReadOnlySpan<byte> name, DateTime? time)
    {
        if (time is { } known)
        {
            json.WriteString(name, DateTime.SpecifyKind(known, DateTimeKind.Utc));
        }
        else
        {
            json.WriteNull(name);
        }
    }

    private static Utf8JsonWriter WriterTo(IBufferWriter<byte> destination)
    {
        _writer ??= new Utf8JsonWriter(destination, Options);
        _writer.Reset(destination);
        return _writer;
    }

    private static void WriteIfFinite(ReadOnlySpan<byte> name, double value, Utf8JsonWriter json)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumber(name, value);
        }
    }

    private static void WriteFields(Estimate estimate, Utf8JsonWriter json)
    {
        json.WriteString("symbol"u8, estimate.Symbol);
        json.WriteNumber("seq"u8, estimate.Seq);
        json.WriteTime("time"u8, estimate.Time);
        json.WriteNumberOrNull("close"u8, estimate.Close);
        json.WriteNumberOrNull("return"u8, estimate.Return);
        json.WriteString("status"u8, RecordNames.Of(estimate.Status));
        json.WriteStartArray("flags"u8);
        foreach (var flag in RecordNames.Each(estimate.Flags))
        {
            json.WriteStringValue(flag);
        }

        json.WriteEndArray();
        json.WriteNumberOrNull("logVariance"u8, estimate.LogVariance);
        json.WriteNumberOrNull("logVarianceSd"u8, estimate.LogVarianceSd);
        json.WriteNumberOrNull("volatility"u8, estimate.Volatility);
        json.WriteNumberOrNull("volatilityLow"u8, estimate.VolatilityLow);
        json.WriteNumberOrNull("volatilityHigh"u8, estimate.VolatilityHigh);
        json.WriteNumberOrNull("annualized"u8, estimate.Annualized);
        json.WriteNumberOrNull("periodsPerYear"u8, estimate.PeriodsPerYear);
        json.WriteNumberOrNull("nextVolatility"u8, estimate.NextVolatility);
        json.WriteStartArray("forecasts"u8);
        foreach (var forecast in estimate.Forecasts)
        {
            json.WriteStartObject();
            json.WriteNumber("horizon"u8, forecast.Horizon);
            json.WriteNumberOrNull("volatility"u8, forecast.Volatility);
            json.WriteNumberOrNull("valueAtRisk"u8, forecast.ValueAtRisk);
            json.WriteNumberOrNull("expectedShortfall"u8, forecast.ExpectedShortfall);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteNumberOrNull("pit"u8, estimate.Pit);
        json.WriteNumberOrNull("logScore"u8, estimate.LogScore);
        json.WriteNumber("parameterVersion"u8, estimate.ParameterVersion);
    }

    private static void WriteFields(Alert alert, Utf8JsonWriter json)
    {
        json.WriteString("id"u8, alert.Id);
        json.WriteString("symbol"u8, alert.Symbol);
        json.WriteNumber("seq"u8, alert.Seq);
        json.WriteTime("time"u8, alert.Time);
        json.WriteString("kind"u8, RecordNames.Of(alert.Kind));
        json.WriteString("state"u8, RecordNames.Of(alert.State));
        json.WriteNumberOrNull("value"u8, alert.Value);
        json.WriteNumberOrNull("threshold"u8, alert.Threshold);
        json.WriteString("message"u8, alert.Message);
    }

    private static void WriteFields(Reject reject, Utf8JsonWriter json)
    {
        json.WriteString("reason"u8, RecordNames.Of(reject.Reason));
        json.WriteString("message"u8, reject.Message);
        json.WriteString("symbol"u8, reject.Symbol);
        if (reject.Origin.Partition is { } partition)
        {
            json.WriteNumber("partition"u8, partition);
            json.WriteNumber("offset"u8, reject.Origin.Position);
        }
        else
        {
            json.WriteNumber("line"u8, reject.Origin.Position);
        }

        json.WriteString("text"u8, reject.Text);
    }
}
