using System.Text;
using SvStream.Tests.Kafka;

namespace SvStream.Tests.Commands;

public class PublishCommandTests
{
    private static readonly Cli Trades = new()
    {
        Input = "symbol,time,price\nA,2024-01-02T10:00:00Z,1.5\n"
            + "A,2024-01-02T10:00:30Z,junk\nA,2024-01-02T10:01:00Z,1.6\n",
    };

    [Fact]
    public void Ticks_go_out_keyed_by_symbol_and_no_faster_than_asked()
    {
        using var cluster = new Cluster();
        var started = DateTime.UtcNow;

        var outcome = Trades.Call(["publish", "-", "--speed", "60", .. cluster.Flags]).Succeeded();

        var messages = cluster.Read("ticks");
        Assert.Equal(["A", "A"], messages.Select(message => Encoding.UTF8.GetString(message.Key!)));
        Assert.Equal("""{"symbol":"A","time":"2024-01-02T10:01:00Z","price":1.6}""", cluster.ReadText("ticks")[1]);
        Assert.InRange((messages[1].Timestamp.UtcDateTime - started).TotalSeconds, 0.99, double.MaxValue);
        Assert.Contains("sent 2 ticks", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_broker_that_stays_down_is_a_failure_that_names_it()
    {
        using var cluster = new Cluster(mustBeMock: true);
        cluster.Mock.GoDown();

        var outcome = Trades.Call(["publish", "-", "--timeout", "0", .. cluster.Flags]);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains($"for the brokers ({cluster.Address})", outcome.Error, StringComparison.Ordinal);
    }
}
