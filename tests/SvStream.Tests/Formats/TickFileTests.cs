using System.IO.Pipelines;
using System.Text;
using SvStream.Engine.Records;
using SvStream.Formats;

namespace SvStream.Tests.Formats;

public class TickFileTests
{
    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(1);

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("time,price\n", "{0},{1}\n")]
    [InlineData("", "{{\"time\":{0},\"price\":{1}}}\n")]
    [InlineData("[\n", "{{\"time\":{0},\"price\":{1}}},\n")]
    public async Task A_slow_pipe_gives_each_tick_without_waiting_for_more(string header, string row)
    {
        var pipe = new Pipe();
        Task Send(string text) => pipe.Writer.WriteAsync(Encoding.UTF8.GetBytes(text), Stop).AsTask();
        string Row(int index) => string.Format(null, row, 1_700_000_000 + index, index);
        await Send(header + Row(1) + Row(2) + Row(3)[..5]);

        using var file = await Within(() => TickFile.Open("-", new ReadSettings(), pipe.Reader.AsStream()));
        Task<double> Next() => Within(() => file.TryRead(out var input) ? input.Tick.Price : double.NaN);

        Assert.Equal((1, 2), (await Next(), await Next()));
        await Send(Row(3)[5..]);
        Assert.Equal(3, await Next());
        await pipe.Writer.CompleteAsync();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_pipe_gives_the_same_as_a_file_even_where_all_of_it_must_be_read_first(bool zipped)
    {
        var rows = Enumerable
            .Range(0, 250_000)
            .Reverse()
            .Select(index =>
                FormattableString.Invariant(
                    $"{new DateTime(2024, 1, 13).AddSeconds(7 * index):dd/MM/yyyy HH:mm:ss},{index + 1}\n"));
        var bytes = Encoding.UTF8.GetBytes($"time,price\n{string.Concat(rows)}");
        bytes = zipped ? Archives.Zip(("a.csv", bytes)) : bytes;
        var pipe = new Pipe(new PipeOptions(pauseWriterThreshold: 0));
        await pipe.Writer.WriteAsync(bytes, Stop);
        await pipe.Writer.CompleteAsync();

        var reading = await Within(() => Reading.Of(pipe.Reader.AsStream()));

        Assert.Equal(Enumerable.Range(1, 250_000).Select(price => (double)price).ToArray(), reading.Prices);
        Assert.Equal(new DateTime(2024, 1, 13), reading.Times[0]);
    }

    [Fact]
    public async Task A_line_without_end_is_refused_as_soon_as_it_passes_the_limit()
    {
        var pipe = new Pipe(new PipeOptions(pauseWriterThreshold: 0));
        await pipe.Writer.WriteAsync(Encoding.UTF8.GetBytes(new string('1', 3 << 20)), Stop);

        var refusal = await Assert.ThrowsAsync<UsageException>(() => Within(() => Reading.Of(pipe.Reader.AsStream())));

        Assert.Contains("limits.messageBytes", refusal.Message);
    }

    [Theory]
    [InlineData("symbol,time,price,size\n", "S{0},2024-01-02T{1:HH:mm:ss.fff}Z,185.25,100\n")]
    [InlineData("Time;Close\n", "\"2 Jan 2024 {1:H:mm:ss}\";\"1.185,25 €\"\n")]
    [InlineData("", "{{\"symbol\":\"S{0}\",\"time\":\"2024-01-02T{1:HH:mm:ss.fff}Z\",\"price\":185.25}}\n")]
    public void A_tick_allocates_nothing(string header, string row)
    {
        const int Count = 30_000;
        var rows = Enumerable
            .Range(0, Count)
            .Select(index =>
                string.Format(
                    System.Globalization.CultureInfo.InvariantCulture,
                    row,
                    index % 20,
                    DateTime.UnixEpoch.AddSeconds(index)));
        using var file = TickFile.Open(
            "a",
            new ReadSettings(),
            new MemoryStream(Encoding.UTF8.GetBytes(header + string.Concat(rows))));
        var (ticks, before) = (0, GC.GetAllocatedBytesForCurrentThread());

        while (file.TryRead(out var input) && input.Reject is null)
        {
            ticks++;
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, Count);
        Assert.Equal(Count, ticks);
    }

    [Fact]
    public void The_text_of_the_row_being_delivered_can_be_asked_for_and_is_cut()
    {
        var row = $"5,{new string('é', 5000)}";
        using var file = TickFile.Open(
            "a",
            new ReadSettings(),
            new MemoryStream(Encoding.UTF8.GetBytes($"price,note\n{row}\n")));

        Assert.True(file.TryRead(out var input));
        Assert.Equal(row[..Reject.MaxTextLength], Reject.Cut(input.ReadText()));
    }

    private static Task<T> Within<T>(Func<T> work) =>
        Task
            .Factory.StartNew(work, Stop, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            .WaitAsync(Deadline, Stop);
}
