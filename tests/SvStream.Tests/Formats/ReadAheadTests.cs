using System.Text;
using SvStream.Engine;
using SvStream.Formats;

namespace SvStream.Tests.Formats;

public class ReadAheadTests
{
    private static readonly byte[] Table = Encoding.UTF8.GetBytes("price,note\n" + string.Concat(
        Enumerable.Range(1, 40_000).Select(row => $"{(row % 999 == 0 ? "x" : row)},{new string('n', row % 150)}\n")));

    [Fact]
    public void It_gives_the_inputs_of_the_file_with_their_text()
    {
        using var direct = Open(Table);
        using var ahead = Open(Table);

        Assert.Equal(Collect(direct, []), Collect(new ReadAhead(ahead, () => { }), []));
    }

    [Fact]
    public void A_fault_in_the_file_is_thrown_after_the_inputs_before_it()
    {
        using var damaged = Open(Archives.Gzip(Table)[..^4]);
        var inputs = new List<(Tick, Origin, string)>();

        Assert.Throws<UsageException>(() => Collect(new ReadAhead(damaged, () => { }), inputs));
        Assert.Equal(40_000, inputs.Count);
    }

    private static TickFile Open(byte[] bytes) => TickFile.Open("a", new ReadSettings(), new MemoryStream(bytes));

    private static List<(Tick, Origin, string)> Collect(IObservable<Input> source, List<(Tick, Origin, string)> inputs)
    {
        source.Subscribe(input => inputs.Add((input.Tick, input.Origin, input.Reject?.Text ?? input.ReadText())));
        return inputs;
    }
}
