using SvFilter.Multivariate;
using SvStream.Engine.Baskets;
using SvStream.Engine.Fitting;
using SvStream.Engine.Settings;
using SvStream.Engine.State;
using SvStream.Formats.Writing;

namespace StreamSv.Fuzz;

/// <summary>A basket's saved state, which must either be refused or go on working.</summary>
internal static class BasketTarget
{
    private static readonly BasketSettings Pair =
        new("pair", ["A", "B"]) { Window = 50, RefitEvery = 20, Weights = [1, -1], Memory = 20 };

    /// <summary>Warming up; and each model with one fit in force, and another pending or soon due.</summary>
    private static readonly Lazy<(BasketSettings Settings, int Bars, byte[] State)[]> Sound = new(() =>
    [
        Grow(Pair, 14),
        .. Enum.GetValues<MsvKind>().Select((kind, i) => Grow(Pair with { Model = kind }, i % 2 == 0 ? 71 : 68)),
    ]);

    public static void Restore(byte[] bytes)
    {
        var (settings, bars, sound) = Sound.Value[bytes.Length % Sound.Value.Length];
        var basket = Open(settings);
        try
        {
            basket.Restore(Damage.ApplyToState(bytes, sound));
        }
        catch (SavedStateException)
        {
            return;
        }

        Feed(basket, bars, 6);
        basket.Accept(new QuietMarker("B", Unseen: false));
        basket.Accept(new QuietMarker("B", Unseen: false));
        basket.Save();
        basket.Finish();
    }

    private static Basket Open(BasketSettings settings) =>
        new(settings, 100, InlineFits.Instance, record => RecordJson.ToBytes(record));

    private static (BasketSettings, int, byte[]) Grow(BasketSettings settings, int bars)
    {
        var basket = Open(settings);
        Feed(basket, 0, bars);
        return (settings, bars, basket.Save());
    }

    /// <summary>The first member is a bar ahead, so that the state holds a waiting bar.</summary>
    private static void Feed(Basket basket, int first, int count)
    {
        var random = new Random(first);
        for (var index = first; index < first + count; index++)
        {
            basket.Accept(Bar("A", index + 2));
            basket.Accept(Bar("B", index + 1));
        }

        double Return(int seq) => (2 + Math.Sin(seq / 5.0)) * (random.NextDouble() - 0.5);
        MemberBar Bar(string symbol, int seq) => new(symbol, seq, DateTime.UnixEpoch.AddMinutes(seq), Return(seq), 1);
    }
}
