using System.Text;
using SvStream.Engine;
using SvStream.Formats;
using SvStream.Formats.Mapping;

namespace SvStream.Tests.Formats.Json;

public sealed class MessageShapeTests
{
    private const string Noise = "0019-+.eE\"\\ ,:{}[]nA\né";

    [Theory]
    [InlineData("""{"symbol":"ACME","time":"2024-01-02T14:30:00.125Z","price":185.2,"size":100}""", "")]
    [InlineData("""{ "px": -1.5e+2, "price": "7", "time": null, "ok": true, "note": "a\"b", "ts": 1704205800 }""", "")]
    [InlineData("""{"payload":{"sym":"A","bid":1.0,"ask":10,"high":3,"low":0.5},"x":[1,"2"]} // note""", "")]
    [InlineData("""{"symbol":"A","price":null,"bid":1,"ask":2,"size":{"a":1}}""", "")]
    [InlineData("""{"d":{"s":7,"T":1704205800125,"p":"0.25"}}""", "symbol=d.s,time=d.T,price=d.p")]
    [InlineData("""[1704205800,"A",10.5]""", "time=1,symbol=2,price=3")]
    public void A_changed_message_means_the_same_after_its_original_as_alone(string original, string map)
    {
        var settings = map == "" ? new ReadSettings() : new ReadSettings { Map = FieldMap.Parse(map) };
        var random = new Random(1);
        for (var run = 0; run < 2000; run++)
        {
            var changed = original;
            for (var edits = random.Next(3); edits > 0; edits--)
            {
                var at = random.Next(changed.Length);
                var noise = Noise.Substring(random.Next(Noise.Length), random.Next(2));
                changed = changed.Remove(at, random.Next(2)).Insert(at, noise);
            }

            var primed = new MessageReader(settings);
            Read(primed, original);
            var alone = Read(new MessageReader(settings), changed);

            Assert.Equal(alone, Read(primed, changed));
        }
    }

    private static List<(string Symbol, Tick Tick, string? Fault, string Text)> Read(
        MessageReader reader, string text) =>
    [
        .. reader.Read(Encoding.UTF8.GetBytes(text), "K"u8, DateTime.UnixEpoch, default).ToArray()
            .Select(input => (input.Symbol, input.Tick, input.Reject?.Message, input.ReadText())),
    ];
}
