using System.Text;
using SvStream.Engine.Baskets;
using SvStream.Kafka.Baskets;

namespace SvStream.Tests.Kafka.Baskets;

public class BarMessageTests
{
    [Fact]
    public void Messages_in_format_1_are_read_and_written_back_unchanged()
    {
        (string Text, MemberNews News)[] samples =
        [
            ("""{"v":1,"symbol":"A","seq":7,"time":"2024-01-02T14:31:00Z","return":0.30000000000000004,"bars":2}""",
                new MemberBar("A", 7, new DateTime(2024, 1, 2, 14, 31, 0, DateTimeKind.Utc), 0.1 + 0.2, 2)),
            ("""{"v":1,"symbol":"A","seq":8,"time":null,"return":null,"bars":1}""",
                new MemberBar("A", 8, null, double.NaN, 1)),
            ("""{"v":1,"symbol":"A","quiet":"stopped"}""", new QuietMarker("A", Unseen: false)),
            ("""{"v":1,"symbol":"A","quiet":"unseen"}""", new QuietMarker("A", Unseen: true)),
        ];

        Assert.All(samples, sample =>
        {
            Assert.Equal(sample.News, BarMessage.Read(Encoding.UTF8.GetBytes(sample.Text)));
            Assert.Equal(sample.Text, Encoding.UTF8.GetString(BarMessage.Write(sample.News)));
        });
    }

    [Theory]
    [InlineData("")]
    [InlineData("[1]")]
    [InlineData("""{"v":1,"symbol":7}""")]
    [InlineData("""{"v":1,"symbol":"A","seq":1,"time":"soon","return":0,"bars":1}""")]
    [InlineData("""{"v":1,"symbol":"A","seq":1,"time":null,"return":1e999,"bars":1}""")]
    [InlineData("""{"v":1,"symbol":"A","seq":1,"time":null,"return":0,"bars":0}""")]
    public void Anything_else_is_no_message(string text) => Assert.Null(BarMessage.Read(Encoding.UTF8.GetBytes(text)));

    [Fact]
    public void A_newer_format_stops_the_instance_rather_than_lose_a_bar() =>
        Assert.Throws<FaultException>(() => BarMessage.Read("""{"v":2,"symbol":"A"}"""u8));
}
