using System.Text.Json;
using SvStream.Backtesting;

namespace SvStream.Formats.Writing;

internal static class ScoreJson
{
    public static void WriteFields(Score score, Utf8JsonWriter json)
    {
        json.WriteString("symbol"u8, score.Symbol);
        json.WriteString("forecaster"u8, score.Forecaster);
        json.WriteNumber("n"u8, score.Count);
        json.WriteNumberOrNull("logScore"u8, score.LogScore);
        json.WriteNumberOrNull("gain"u8, score.Gain);
        json.WriteNumberOrNull("qlike"u8, score.Qlike);
        json.WriteNumberOrNull("varianceRatio"u8, score.VarianceRatio);
        json.WriteNumberOrNull("hitRate"u8, score.HitRate);
        json.WriteNumberOrNull("kupiecP"u8, score.KupiecP);
        json.WriteNumberOrNull("christoffersenP"u8, score.ChristoffersenP);
        json.WriteNumberOrNull("dieboldMarianoP"u8, score.DieboldMarianoP);
        json.WriteNumberOrNull("dieboldMarianoQlikeP"u8, score.DieboldMarianoQlikeP);
    }
}
