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
    public void A_wild_number_in_any_place_is_refused_or_does_no_harm(double wild)
    {
        var ticks = new Truth(4).Closes(Truth.Minutes(24));
        ticks[19] = ticks[19] with { Price = 1.5 * ticks[19].Price };
        var sound = new Rig(Settings).Feed(ticks[..20]).Market.Save(Rig.Symbol)[..^sizeof(uint)];
        var refused = 0;

        // Most of the state is tables of the calendar, which are runs of one value.
        foreach (var place in Enumerable.Range(8, sound.Length - 15)
            .Where(place => !sound.AsSpan(place - 8, 16).SequenceEqual(sound.AsSpan(Math.Max(0, place - 12), 16))))
        {
            byte[] state = [.. sound];
            BitConverter.TryWriteBytes(state.AsSpan(place), wild);
            var rig = new Rig(Settings);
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

            var failure = Record.Exception(() => rig.Feed(ticks[20..]).Finish());
            Assert.True(failure is null, $"Byte {place} of {sound.Length}: {failure}");
        }

        Assert.InRange(refused, 100, sound.Length);
    }
}
