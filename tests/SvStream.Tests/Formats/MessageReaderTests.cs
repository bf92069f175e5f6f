using System.Text;
using SvStream.Engine;
using SvStream.Engine.Records;
using SvStream.Formats;
using SvStream.Formats.Mapping;

namespace SvStream.Tests.Formats;

public class MessageReaderTests
{
    private static readonly DateTime Stamp = new(2020, 5, 5, 0, 0, 0, DateTimeKind.Utc);
    private static readonly DateTime Time = new(2024, 1, 2, 14, 30, 0, 125, DateTimeKind.Utc);
    private static readonly Origin Place = new(3, 77);

    [Theory]
    [InlineData("""{"symbol": "ACME", "time": "2024-01-02T14:30:00.125Z", "price": 185.25, "size": 100}""")]
    [InlineData("""{"Ticker":"AC\u004dE","TS":1704205800125,"Last":"185.25","qty":"100","other":{"price":1}}""")]
    [InlineData("""{"symbol":"ACME","time":1704205800.125,"bid":185,"ask":185.5,"size":100,"high":190,"low":170}""")]
    [InlineData("""{"schema":{},"payload":{"symbol":"ACME","time":"1704205800125000000","price":185.25,"size":1e2}}""")]
    [InlineData("""{"data":[{"date":"2024-01-02","time":"14:30:00.125","px":185.25,"size":100}],"symbol":"ACME"}""")]
    [InlineData("\0\0\0\0\u0007{\"symbol\":\"ACME\",\"time\":1704205800125000,\"price\":185.25,\"size\":100}")]
    public void A_tick_is_recognised_by_the_names_of_its_fields(string message)
    {
        var input = Assert.Single(Read(message));

        Assert.Equal(("ACME", new Tick(Time, 185.25, Size: 100), Place), (input.Symbol, input.Tick, input.Origin));
    }

    [Theory]
    [InlineData("KEY")]
    [InlineData("\"KEY\"")]
    public void The_key_and_the_timestamp_stand_in_for_symbol_and_time(string key)
    {
        var input = Assert.Single(Read("""{"price":2,"time":null}""", key: key));

        Assert.Equal(("KEY", new Tick(Stamp, 2)), (input.Symbol, input.Tick));
    }

    [Theory]
    [InlineData(
        """{"data":{"s":"A","S":"Buy","T":1704205800125,"t":5,"p":"2"}}""",
        "symbol=data.s,time=data.T,price=data.p")]
    [InlineData("""{"d":[{"p":2}],"arg":{"id":"A"},"at":1704205800125}""", "symbol=arg.id,time=at,price=d.p")]
    [InlineData("""[0,[["2","0.1","1704205800.125"]],"trade","A"]""", "symbol=4,time=2.*.3,price=2.*.1")]
    [InlineData("""[["A",1704205800125,2]]""", "symbol=1,time=2,price=3")]
    [InlineData("""{"symbol":"A","time":1704205800125,"price":9,"high":9,"x.y":2}""", "price=x.y")]
    public void A_map_reaches_nested_fields_and_positions(string message, string map)
    {
        var input = Assert.Single(Read(message, new ReadSettings { Map = FieldMap.Parse(map) }));

        Assert.Equal(("A", new Tick(Time, 2)), (input.Symbol, input.Tick));
    }

    [Fact]
    public void Where_and_symbols_leave_other_messages_out_silently()
    {
        var settings = new ReadSettings { Where = [new("type", "match"), new("type", "last")], Symbols = ["A"] };

        Assert.Empty(Read("""{"type":"heartbeat"}""", settings));
        Assert.Empty(Read("""{"type":"match","symbol":"B","price":1}""", settings));
        Assert.Equal(1, Assert.Single(Read("""{"type":"match","symbol":"A","price":1}""", settings)).Tick.Price);
        Assert.Equal(2, Assert.Single(Read("""{"type":"last","symbol":"A","price":2}""", settings)).Tick.Price);
    }

    [Fact]
    public void An_array_gives_its_good_ticks_and_one_reject_for_the_rest()
    {
        var inputs = Read("""[{"price":1},{"price":"x"},{"price":3},{},7]""");

        Assert.Equal([1, 3], inputs[..2].Select(input => input.Tick.Price));
        Assert.Contains("2 more", Assert.Single(inputs[2..]).Reject!.Message);
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("null", "not a JSON object")]
    [InlineData("42", "not a JSON object")]
    [InlineData("{}", "no price")]
    [InlineData("[]", "no price")]
    [InlineData("{\"price\":1", "not valid JSON")]
    [InlineData("{\"price\":1} x", "not valid JSON")]
    [InlineData("{\"price\":1,\"symbol\":\"\\ud800\"}", "not valid JSON")]
    [InlineData("{\"price\":null}", "price is missing")]
    [InlineData("{\"price\":true}", "price 'true' is not a number")]
    [InlineData("{\"price\":[1]}", "is not a number")]
    [InlineData("{\"price\":\"1,5\"}", "is not a number")]
    [InlineData("{\"price\":1,\"size\":{}}", "the size")]
    [InlineData("{\"price\":1,\"symbol\":7}", "not a string")]
    [InlineData("{\"price\":1,\"time\":\"soon\"}", "the time 'soon'")]
    [InlineData("{\"price\":1,\"time\":\"01/02/2024\"}", "--time-format")]
    [InlineData("\0\0\0\0\u0001\bACME", "Avro or Protobuf")]
    public void A_bad_message_is_rejected_with_its_cause(string message, string cause)
    {
        var reject = Assert.Single(Read(message)).Reject!;

        Assert.Equal((RejectReason.Malformed, Place, message), (reject.Reason, reject.Origin, reject.Text));
        Assert.Contains(cause, reject.Message);
    }

    [Theory]
    [InlineData("NaN", double.NaN)]
    [InlineData("\"NaN\"", double.NaN)]
    [InlineData("-1", -1)]
    [InlineData("1e999", double.PositiveInfinity)]
    public void A_bad_price_is_passed_on_for_the_engine_to_reject(string price, double expected)
    {
        var input = Assert.Single(Read($$"""{"symbol":"NaN","price":{{price}}}"""));

        Assert.Equal(("NaN", expected), (input.Symbol, input.Tick.Price));
    }

    [Fact]
    public void Length_and_depth_are_refused_just_past_their_limits()
    {
        static string Nested(int depth) =>
            $"{{\"price\":1,\"x\":{new string('[', depth - 1)}{new string(']', depth - 1)}}}";
        var longest = """{"price":1}""".PadRight(1 << 20);

        Assert.Null(Assert.Single(Read(Nested(32))).Reject);
        Assert.Null(Assert.Single(Read(longest)).Reject);
        Assert.All([Nested(33), Nested(100_000), longest + " "], message =>
            Assert.Equal(RejectReason.Limit, Assert.Single(Read(message)).Reject!.Reason));
    }

    [Fact]
    public void An_ordinary_tick_allocates_nothing()
    {
        var reader = new MessageReader(new ReadSettings());
        var message = """{"symbol":"ACME","time":"2024-01-02T14:30:00.125Z","price":185.2,"size":100}"""u8;
        reader.Read(message, default, null, Place);

        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var count = 0; count < 10_000; count++)
        {
            reader.Read(message, default, null, Place);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 9_999);
    }

    private static Input[] Read(string message, ReadSettings? settings = null, string key = "K") =>
        [
            .. new MessageReader(settings ?? new()).Read(
                Encoding.UTF8.GetBytes(message),
                Encoding.UTF8.GetBytes(key),
                Stamp,
                Place),
        ];
}
