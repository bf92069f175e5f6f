using System.Text.Json;
using SvCalibrator.Multivariate;
using SvFilter.Multivariate;
using SvStream.Backtesting;
using SvStream.Engine.Baskets;
using SvStream.Engine.Records;

namespace SvStream.Formats.Writing;

/// <summary>The fields of the records about several symbols. docs/baskets.md defines them.</summary>
internal static class BasketJson
{
    public static void WriteFields(Covariance record, Utf8JsonWriter json)
    {
        json.WriteString("basket"u8, record.Basket);
        json.WriteNames("symbols"u8, record.Symbols);
        json.WriteNumber("seq"u8, record.Seq);
        json.WriteTime("time"u8, record.Time);
        json.WriteNames("missing"u8, record.Missing);
        json.WriteVector("volatility"u8, record.Volatility);
        json.WriteMatrix("correlation"u8, record.Correlation);
        json.WriteMatrix("nextCovariance"u8, record.NextCovariance);
        json.WriteObjectOrNull("portfolio"u8, record.Portfolio, risk =>
        {
            json.WriteNumberOrNull("volatility"u8, risk!.Value.Volatility);
            json.WriteNumberOrNull("valueAtRisk"u8, risk.Value.ValueAtRisk);
            json.WriteNumberOrNull("expectedShortfall"u8, risk.Value.ExpectedShortfall);
        });
        json.WriteNumberOrNull("logScore"u8, record.LogScore);
        json.WriteNumber("parameterVersion"u8, record.ParameterVersion);
    }

    public static void WriteFields(JointFit record, Utf8JsonWriter json)
    {
        json.WriteNames("symbols"u8, record.Symbols);
        WriteFit(record.Fit, json);
        json.WriteString("reason"u8, record.Fit.Failure);
        json.WriteNumber("seconds"u8, record.Seconds);
    }

    public static void WriteFields(BasketCalibration record, Utf8JsonWriter json)
    {
        json.WriteString("basket"u8, record.Basket);
        json.WriteNames("symbols"u8, record.Symbols);
        WriteFit(record.Fit, json);
        json.WriteBoolean("accepted"u8, record.Accepted);
        json.WriteString("reason"u8, record.Reason);
        json.WriteNumber("parameterVersion"u8, record.ParameterVersion);
        json.WriteNumber("seq"u8, record.Seq);
    }

    public static void WriteFields(JointScore score, Utf8JsonWriter json)
    {
        json.WriteNames("symbols"u8, score.Symbols);
        json.WriteString("forecaster"u8, score.Forecaster);
        json.WriteString("model"u8, score.Model);
        json.WriteNumber("n"u8, score.Count);
        json.WriteNumberOrNull("logScore"u8, score.LogScore);
        json.WriteNumberOrNull("gain"u8, score.Gain);
        json.WriteNumberOrNull("dieboldMarianoP"u8, score.DieboldMarianoP);
    }

    private static void WriteFit(MsvFit? fit, Utf8JsonWriter json)
    {
        json.WriteString("model"u8, fit is null ? null : JointModels.NameOf(fit.Model.Kind));
        json.WriteString("method"u8, fit is null ? null : "laplace");
        json.WriteNumberOrNull("n"u8, fit?.Bars ?? double.NaN);
        json.WriteBoolean("converged"u8, fit?.Converged ?? false);
        json.WriteNumberOrNull("logLik"u8, fit?.LogLikelihood ?? double.NaN);
        json.WriteNumberOrNull("aic"u8, fit?.Aic ?? double.NaN);
        json.WriteObjectOrNull("parameters"u8, fit?.Model, model => WriteParameters(
            model.Kind,
            model.Parameters with
            {
                Correlation = model.Parameters.Correlation ?? Moments.Correlation(model.Covariance(model.Stationary)),
            },
            json));
        json.WriteObjectOrNull("standardErrors"u8, fit?.StandardErrors, errors =>
            WriteParameters(fit!.Model.Kind, errors, json));
        json.WriteObjectOrNull("granger"u8, fit?.Granger, test =>
        {
            json.WriteNumber("statistic"u8, test.Statistic);
            json.WriteNumber("degreesOfFreedom"u8, test.DegreesOfFreedom);
            json.WriteNumberOrNull("pValue"u8, test.PValue);
        });
    }

    private static void WriteParameters(MsvKind kind, MsvParameters p, Utf8JsonWriter json)
    {
        var volatilities = kind == MsvKind.DynamicCorrelation ? ..2 : ..;
        json.WriteVector("mu"u8, p.Mu[volatilities]);
        json.WriteVector("phi"u8, p.Phi[volatilities]);
        json.WriteVector("sigma"u8, p.Sigma[volatilities]);
        json.WriteMatrix("correlation"u8, p.Correlation);
        json.WriteMatrix("spillover"u8, p.Spillover);
        json.WriteMatrix("volatilityCorrelation"u8, p.VolatilityCorrelation);
        json.WriteVector("loadings"u8, p.Loadings);
        json.WriteVector("noise"u8, p.Noise);
        if (p.Nu is { } nu)
        {
            json.WriteNumberOrNull("nu"u8, nu);
        }

        if (kind == MsvKind.DynamicCorrelation)
        {
            json.WriteNumberOrNull("psi0"u8, p.Mu[2]);
            json.WriteNumberOrNull("psi"u8, p.Phi[2]);
            json.WriteNumberOrNull("sigmaRho"u8, p.Sigma[2]);
        }
    }

    private static void WriteObjectOrNull<T>(
        this Utf8JsonWriter json,
        ReadOnlySpan<byte> name,
        T? value,
        Action<T> fields)
    {
        if (value is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        fields(value);
        json.WriteEndObject();
    }

    private static void WriteNames(this Utf8JsonWriter json, ReadOnlySpan<byte> name, IReadOnlyList<string> names)
    {
        json.WriteStartArray(name);
        foreach (var each in names)
        {
            json.WriteStringValue(each);
        }

        json.WriteEndArray();
    }

    /// <summary>Writes nothing for null.</summary>
    private static void WriteMatrix(this Utf8JsonWriter json, ReadOnlySpan<byte> name, double[][]? rows)
    {
        if (rows is not null)
        {
            json.WriteStartArray(name);
            Array.ForEach(rows, row => WriteNumbers(row, json));
            json.WriteEndArray();
        }
    }

    /// <summary>Writes nothing for null.</summary>
    private static void WriteVector(this Utf8JsonWriter json, ReadOnlySpan<byte> name, double[]? values)
    {
        if (values is not null)
        {
            json.WritePropertyName(name);
            WriteNumbers(values, json);
        }
    }

    private static void WriteNumbers(double[] values, Utf8JsonWriter json)
    {
        json.WriteStartArray();
        foreach (var value in values)
        {
            if (double.IsFinite(value))
            {
                json.WriteNumberValue(value);
            }
            else
            {
                json.WriteNullValue();
            }
        }

        json.WriteEndArray();
    }
}
