using System.Buffers;
using System.Text;
using System.Text.Json;
using SvStream.Engine;
using SvStream.Engine.Records;
using SvStream.Formats.Writing;

namespace SvStream.Tests.Formats.Writing;

public class RecordJsonTests
{
    internal static readonly Estimate Sample = new()
    {
        Symbol = "ACME",
        Seq = 7,
        Time = new DateTime(2024, 1, 2, 14, 31, 0),
        Close = 185.2,
        Return = -0.001,
        Status = SymbolStatus.Ok,
        Flags = BarMarks.Gap | BarMarks.Outlier,
        LogVariance = -14,
        LogVarianceSd = 0.3,
        Volatility = 0.0009,
        VolatilityLow = 0.0007,
        VolatilityHigh = 0.0012,
        Annualized = 0.28,
        PeriodsPerYear = 98280,
        NextVolatility = 0.00091,
        Forecasts = [new(5, 0.002, 0.005, 0.006)],
        Pit = double.NaN,
        LogScore = double.NegativeInfinity,
        ParameterVersion = 2,
    };

    [Fact]
    public void An_estimate_has_its_published_form_with_null_for_what_does_not_exist() => Assert.Equal(
        """
        {"v":1,"symbol":"ACME","seq":7,"time":"2024-01-02T14:31:00Z","close":185.2,"return":-0.001,"status":"ok",
        "flags":["gap","outlier"],"logVariance":-14,"logVarianceSd":0.3,"volatility":0.0009,"volatilityLow":0.0007,
        "volatilityHigh":0.0012,"annualized":0.28,"periodsPerYear":98280,"nextVolatility":0.00091,
        "forecasts":[{"horizon":5,"volatility":0.002,"valueAtRisk":0.005,"expectedShortfall":0.006}],
        "pit":null,"logScore":null,"parameterVersion":2}
        """.ReplaceLineEndings(""),
        RecordJson.ToText(Sample));

    [Fact]
    public void An_alert_has_its_published_form() => Assert.Equal(
        """
        {"v":1,"id":"x","symbol":"A","seq":3,"time":null,"kind":"jump","state":"firing","value":9,"threshold":6,
        "message":"a+b"}
        """.ReplaceLineEndings(""),
        RecordJson.ToText(new Alert("x", "A", 3, null, AlertKind.Jump, AlertState.Firing, 9, 6, "a+b")));

    [Fact]
    public void A_reject_names_a_line_or_a_partition_and_offset()
    {
        Assert.Equal(
            """{"v":1,"reason":"bad-price","message":"m","symbol":"A","line":4,"text":"t"}""",
            RecordJson.ToText(new Reject(RejectReason.BadPrice, "m", "A", Origin.Line(4), "t")));
        Assert.Equal(
            """{"v":1,"reason":"limit","message":"m","symbol":null,"partition":2,"offset":9,"text":"t"}""",
            RecordJson.ToText(new Reject(RejectReason.Limit, "m", null, new Origin(2, 9), "t")));
    }

    [Fact]
    public void Control_characters_and_half_surrogates_stay_valid_text_on_one_line()
    {
        var text = RecordJson.ToText(new Reject(RejectReason.Malformed, "m", null, default, "\u001b[2J\n\u009b\ud800"));

        Assert.DoesNotContain(text, char.IsControl);
        using var parsed = JsonDocument.Parse(text);
        Assert.Equal("\u001b[2J\n\u009b\ufffd", parsed.RootElement.GetProperty("text").GetString());
    }

    [Fact]
    public void A_tick_leaves_out_what_it_lacks()
    {
        var buffer = new ArrayBufferWriter<byte>();

        RecordJson.Write("ACME", new Tick(new DateTime(2024, 1, 2, 14, 30, 0, 125), 185.2, Size: 100), buffer);

        Assert.Equal(
            """{"symbol":"ACME","time":"2024-01-02T14:30:00.125Z","price":185.2,"size":100}""",
            Encoding.UTF8.GetString(buffer.WrittenSpan));
    }
}
