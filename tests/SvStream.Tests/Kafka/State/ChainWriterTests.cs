using CsCheck;
using SvStream.Kafka.State;

namespace SvStream.Tests.Kafka.State;

public class ChainWriterTests
{
    [Fact]
    public void Patches_rebuild_every_state_as_it_grows_shrinks_and_is_zeroed()
    {
        var state = Gen.Select(Gen.Int[0, 400], Gen.Select(Gen.Int[0, 399], Gen.Byte).Array[0, 3], (length, marks) =>
        {
            var bytes = new byte[400];
            Array.ForEach(marks, mark => bytes[mark.Item1] = mark.Item2);
            return bytes[..length];
        });

        state.Array[1, 12].Sample(
            states =>
            {
                var writer = new ChainWriter(1);
                using var rebuilt = new MemoryStream();
                foreach (var bytes in states)
                {
                    writer.Write(bytes, default).ForEach(value => StateRecord.Decode(value).ApplyTo(rebuilt));
                    Assert.Equal(bytes, rebuilt.ToArray());
                }
            },
            iter: 2000,
            threads: 1);
    }

    [Fact]
    public void No_record_comes_near_a_brokers_limit_however_large_the_state()
    {
        var state = new byte[5 << 20];
        new Random(1).NextBytes(state);

        Assert.All(new ChainWriter(1).Write(state, default), value => Assert.InRange(value.Length, 1, 600_000));
    }

    [Fact]
    public void A_record_of_the_first_format_is_read_and_written_as_it_was_released()
    {
        const string Key = "ticks/3/00000000000000ff/0/BTC/USD";
        const string Value = "01010008EECA892A00000000000000070000000000000000C061DF9149DE080500000003000000"
            + "00000000030000000102039AF68DFF4578804A";
        var stamp =
            new Stamp(Stamp.Fingerprint("ticks"), 42, 7, new DateTime(2026, 1, 2, 0, 0, 0, DateTimeKind.Utc), false, 5);

        Assert.Equal(Value, Convert.ToHexString(new ChainWriter(255).Write([1, 2, 3], stamp).Single()));
        Assert.Equal(stamp, StateRecord.Decode(Convert.FromHexString(Value)).Stamp);
        Assert.Equal(new StateKey("ticks", 3, 255, 0, "BTC/USD"), StateKey.Parse(Key));
        Assert.Equal(Key, StateKey.Parse(Key).ToString());
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(int.MaxValue)]
    public void A_record_of_an_impossible_length_is_refused(int length)
    {
        using var state = new MemoryStream();
        var record = StateRecord.Decode(new StateRecord(default, true, length, default).Encode());

        Assert.Contains("length", Assert.Throws<InvalidDataException>(() => record.ApplyTo(state)).Message);
    }
}
