using System.Text.Json;
using SvStream.Engine;
using SvStream.Engine.Records;
using SvStream.Formats.Writing;

namespace SvStream.Tests.Formats.Writing;

public class RecordDocsTests
{
    [Fact]
    public void The_docs_name_every_field_and_every_value()
    {
        var docs = File.ReadAllText(Checkout.PathOf("docs/records.md"));
        Output[] records =
        [
            RecordJsonTests.Sample,
            new Calibration("A", 1, null, false, "", 0),
            new Alert("", "A", 1, null, AlertKind.Jump, AlertState.Firing, 0, 0, ""),
            new Reject(RejectReason.Late, "", "A", Origin.Line(1), ""),
            new Reject(RejectReason.Late, "", "A", new Origin(0, 1), ""),
        ];
        string[] names =
        [
            .. records.SelectMany(record => JsonElement.Parse(RecordJson.ToBytes(record)).EnumerateObject())
                .Select(field => field.Name),
            .. Enum.GetValues<SymbolStatus>().Select(RecordNames.Of),
            .. RecordNames.Each(~BarMarks.None),
            .. Enum.GetValues<AlertKind>().Select(RecordNames.Of),
            .. Enum.GetValues<RejectReason>().Select(RecordNames.Of),
        ];

        Assert.All(names, name => Assert.Contains($"`{name}`", docs));
    }
}
