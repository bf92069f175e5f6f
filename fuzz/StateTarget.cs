using System.Buffers.Binary;
using SvStream.Engine;
using SvStream.Engine.Fitting;
using SvStream.Engine.Settings;
using SvStream.Engine.State;
using SvStream.Formats.Writing;

namespace StreamSv.Fuzz;

/// <summary>Saved state, which must either be refused or go on working.</summary>
/// <remarks>
/// The input is a list of changes to a sound state, so that the seeds outlive its format. The checksum is made right
/// again, or nothing behind it would be reached.
/// </remarks>
internal static class StateTarget
{
    private const string Symbol = "A";

    /// <summary>A position of three bytes, a byte for the count of bytes to write, and eight of those.</summary>
    private const int ChangeLength = 12;

    private static readonly SymbolSettings Minutes = new() { Window = 60, RefitEvery = 20, Horizons = [2] };

    /// <summary>Before the first fit, with one pending, and after some; and a symbol whose rows are bars.</summary>
    private static readonly Lazy<(SymbolSettings Settings, int Ticks, byte[] State)[]> Sound = new(() =>
        [Grow(Minutes, 30), Grow(Minutes, 246), Grow(Minutes, 440), Grow(Minutes with { Bar = BarSize.Rows }, 95)]);

    public static void Restore(byte[] bytes)
    {
        var (settings, ticks, sound) = Sound.Value[bytes.Length % Sound.Value.Length];
        var state = sound[..^sizeof(uint)];
        foreach (var change in bytes.Chunk(ChangeLength).Where(change => change.Length == ChangeLength))
        {
            var rest = state.AsSpan((BinaryPrimitives.ReadInt32LittleEndian(change) & 0xFFFFFF) % state.Length);
            change.AsSpan(4, Math.Min(rest.Length, 1 + change[3] % 8)).CopyTo(rest);
            state = change[3] == byte.MaxValue ? state[..^(rest.Length - 1)] : state;
        }

        using var market = Open(settings);
        try
        {
            market.Restore(Symbol, (byte[])[.. state, .. BitConverter.GetBytes(StateCodec.Checksum(state))]);
        }
        catch (SavedStateException)
        {
            return;
        }

        Feed(market, ticks, 12);
        market.TimePassed(TimeSpan.FromHours(1));
        market.Save(Symbol);
        market.Finish();
    }

    private static Market Open(SymbolSettings settings) =>
        new(_ => settings, new SymbolQuota(new Limits()), InlineFits.Instance, record => RecordJson.ToBytes(record));

    private static (SymbolSettings, int, byte[]) Grow(SymbolSettings settings, int ticks)
    {
        using var market = Open(settings);
        Feed(market, 0, ticks);
        return (settings, ticks, market.Save(Symbol));
    }

    /// <summary>Four ticks a minute. The last one leaps, so that the state holds a suspect tick.</summary>
    private static void Feed(Market market, int first, int count)
    {
        var random = new Random(first);
        var price = 100.0;
        for (var index = first; index < first + count; index++)
        {
            price *= 1 + 0.001 * (random.NextDouble() - 0.5);
            var time = new DateTime(2024, 1, 2, 0, 0, 0, DateTimeKind.Utc).AddSeconds(15 * index);
            market.Accept(new Input(Symbol, new Tick(time, index == first + count - 1 ? 1.2 * price : price)));
        }
    }
}
