using SvStream.Engine;
using SvStream.Engine.Fitting;
using SvStream.Engine.Settings;
using SvStream.Engine.State;
using SvStream.Formats.Writing;

namespace StreamSv.Fuzz;

/// <summary>A symbol's saved state, which must either be refused or go on working.</summary>
internal static class StateTarget
{
    private const string Symbol = "A";

    private static readonly SymbolSettings Minutes = new() { Window = 60, RefitEvery = 20, Horizons = [2] };

    /// <summary>Before the first fit, with one pending, and after some; and a symbol whose rows are bars.</summary>
    private static readonly Lazy<(SymbolSettings Settings, int Ticks, byte[] State)[]> Sound = new(() =>
        [Grow(Minutes, 30), Grow(Minutes, 246), Grow(Minutes, 440), Grow(Minutes with { Bar = BarSize.Rows }, 95)]);

    public static void Restore(byte[] bytes)
    {
        var (settings, ticks, sound) = Sound.Value[bytes.Length % Sound.Value.Length];
        using var market = Open(settings);
        try
        {
            market.Restore(Symbol, Damage.ApplyToState(bytes, sound));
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
