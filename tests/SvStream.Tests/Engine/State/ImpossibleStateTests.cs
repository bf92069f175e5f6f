using SvStream.Engine.Settings;
using SvStream.Engine.State;

namespace SvStream.Tests.Engine.State;

/// <summary>Fuzzing found states with a right checksum that were restored, and then failed on the next bars.</summary>
public sealed class ImpossibleStateTests
{
    private static readonly SymbolSettings Settings = new() { Window = 50, RefitEvery = 50, Horizons = [2] };

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(-1)]
    [InlineData(0)]
    [InlineData(1e308)]
    [InlineData(1e-320)]
    [InlineData(1e291)]
    public void A_wild_number_in_any_place_is_refused_or_does_no_harm(double wild) => Tamper(Settings, 20, 24, wild);

    /// <summary>These reach the learnt spacing, the fitted parameters and the belief.</summary>
    [Theory]
    [InlineData(1e96)]
    [InlineData(1e288)]
    [InlineData(1e-310)]
    [InlineData(-128_000)]
    public void Nor_does_one_harm_a_calibrated_symbol_of_rows(double wild) =>
        Tamper(Settings with { Bar = BarSize.Rows }, 60, 63, wild);

    [Fact]
    public void Nor_does_a_span_of_time_that_overflows() =>
        Tamper(Settings with { Bar = BarSize.Rows }, 20, 20, BitConverter.Int64BitsToDouble(long.MaxValue - 1000));

    [Fact]
    public void An_absurd_price_step_does_not_stop_the_forecasts()
    {
        var rig = Rig.Replay(new Truth(4).Closes(Truth.Minutes(20)), Settings with { PriceStep = 1e38 });

        Assert.Equal(19, rig.Estimates.Count);
    }

    private static void Tamper(SymbolSettings settings, int saved, int all, double wild)
    {
        var ticks = new Truth(4).Closes(Truth.Minutes(all));
        ticks[saved - 1] = ticks[saved - 1] with { Price = 1.5 * ticks[saved - 1].Price };
        var sound = new Rig(settings).Feed(ticks[..saved]).Market.Save(Rig.Symbol)[..^sizeof(uint)];
        var refused = 0;

        // Most of the state is tables of the calendar, which are runs of one value.
        foreach (var place in Enumerable.Range(8, sound.Length - 15)
            .Where(place => !sound.AsSpan(place - 8, 16).SequenceEqual(sound.AsSpan(Math.Max(0, place - 12), 16))))
        {
            byte[] state = [.. sound];
            BitConverter.TryWriteBytes(state.AsSpan(place), wild);
            var rig = new Rig(settings);
            try
            {
                rig.Market.Restore(
                    Rig.Symbol, (byte[])[.. state, .. BitConverter.GetBytes(StateCodec.Checksum(state))]);
            }
            catch (SavedStateException)
            {
                refused++;
                continue;
            }

            var failure = Record.Exception(() => rig.Feed(ticks[saved..]).Wait(TimeSpan.FromSeconds(1)).Finish());
            Assert.True(failure is null, $"Byte {place} of {sound.Length}: {failure}");
        }

        Assert.InRange(refused, 100, sound.Length);
    }
}
