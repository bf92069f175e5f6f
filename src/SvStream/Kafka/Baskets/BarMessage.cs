using System.Buffers;
using System.Text.Json;
using SvStream.Engine.Baskets;
using SvStream.Formats.Writing;

namespace SvStream.Kafka.Baskets;

/// <summary>
/// The JSON on the topic of bars, which is keyed by basket: a member's bar, or a marker that it is quiet.
/// </summary>
internal static class BarMessage
{
    private const int Version = 1;
    private const string Unseen = "unseen";
    private const string Stopped = "stopped";

    public static byte[] Write(MemberNews news)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, RecordJson.Options))
        {
            json.WriteStartObject();
            json.WriteNumber("v"u8, Version);
            json.WriteString("symbol"u8, news.Symbol);
            if (news is MemberBar bar)
            {
                json.WriteNumber("seq"u8, bar.Seq);
                json.WriteTime("time"u8, bar.Time);
                json.WriteNumberOrNull("return"u8, bar.Return);
                json.WriteNumber("bars"u8, bar.Bars);
            }
            else
            {
                json.WriteString("quiet"u8, news is QuietMarker { Unseen: true } ? Unseen : Stopped);
            }

            json.WriteEndObject();
        }

        return buffer.WrittenSpan.ToArray();
    }

    /// <summary>Null if the bytes are no such message.</summary>
    /// <exception cref="FaultException">A newer release wrote it, so skipping it would lose a bar.</exception>
    public static MemberNews? Read(ReadOnlySpan<byte> bytes)
    {
        try
        {
            var message = JsonElement.Parse(bytes);
            var (version, symbol) = (message.GetProperty("v").GetInt32(), message.GetProperty("symbol").GetString());
            if (version > Version)
            {
                throw new FaultException(
                    $"a newer release wrote a basket's bar in format {version}; upgrade this instance");
            }

            return version < Version || symbol is null ? null
                : message.TryGetProperty("quiet", out var quiet) ? new QuietMarker(symbol, quiet.GetString() == Unseen)
                : ReadBar(symbol, message);
        }
        catch (Exception error)
            when (error is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            return null;
        }
    }

    private static MemberBar? ReadBar(string symbol, JsonElement message)
    {
        var (time, value) = (message.GetProperty("time"), message.GetProperty("return"));
        var bar = new MemberBar(
            symbol,
            message.GetProperty("seq").GetInt64(),
            time.ValueKind == JsonValueKind.Null ? null : time.GetDateTimeOffset().UtcDateTime,
            value.ValueKind == JsonValueKind.Null ? double.NaN : value.GetDouble(),
            message.GetProperty("bars").GetInt32());
        return bar is { Seq: > 0 and < 1L << 60, Bars: > 0 } && MemberBar.IsPossible(bar.Return) ? bar : null;
    }
}
