using SvFilter;
using SvStream.Engine;
using SvStream.Engine.Settings;

namespace SvStream.Demo;

/// <summary>A made-up market that never closes: an index, three of its shares, and four unrelated symbols.</summary>
internal sealed class DemoMarket
{
    /// <summary>Bars of the past, which bring every symbol several fits before the present begins.</summary>
    public const int PastBars = 1100;

    public const int TicksPerBar = 10;
    public const double BarsPerYear = 365.25 * 86_400;

    // In turn each symbol has a storm, in which its own volatility is six times the usual.
    private const int FirstStorm = PastBars + 15;
    private const int BarsBetweenStorms = 70;
    private const int StormBars = 25;
    private const double StormFactor = 6;

    private readonly Listing _index;
    private readonly Listing[] _listings;

    public DemoMarket(long seed)
    {
        seed *= 100;
        _index = new("INDEX", 5240, Model.Create("t+leverage", Mu(0.16), 0.985, 0.13, 10, -0.6), seed++);
        _listings =
        [
            new("ACME", 185, Model.Create("t+leverage", Mu(0.24), 0.98, 0.12, 9, -0.4), seed++) { Beta = 1 },
            new("COIN/USD", 64_300, Model.Create("t", Mu(0.62), 0.97, 0.2, 6), seed++),
            new("OIL", 78.4, Model.Create("t", Mu(0.35), 0.975, 0.15, 8), seed++),
            _index,
            new("NOVA", 412, Model.Create("t+leverage", Mu(0.38), 0.97, 0.17, 7, -0.3), seed++) { Beta = 1.6 },
            new("FX", 1.085, Model.Create("t", Mu(0.07), 0.99, 0.08, 12), seed++),
            new("ORBIT", 58.2, Model.Create("t", Mu(0.17), 0.98, 0.11, 10), seed++) { Beta = 0.8 },
            new("GOLD", 2350, Model.Create("normal", Mu(0.14), 0.985, 0.1), seed),
        ];
    }

    public static TimeSpan Bar { get; } = TimeSpan.FromSeconds(1);

    public static BasketSettings Basket { get; } = new("Portfolio", ["INDEX", "ACME", "NOVA", "ORBIT", "GOLD"])
    {
        Weights = [0.4, 0.15, 0.15, 0.1, 0.2],
    };

    public IEnumerable<string> Symbols => _listings.Select(listing => listing.Symbol);

    /// <summary>Its ticks are in order and it never closes, whatever the settings say of a real market.</summary>
    public static SymbolSettings Adapt(SymbolSettings settings) => settings with
    {
        Bar = new BarSize(Bar),
        Grace = TimeSpan.Zero,
        Returns = false,
        TradingHours = new(TimeOnly.MinValue, TimeOnly.MinValue, DayOfWeek.Monday, DayOfWeek.Sunday),
        PeriodsPerYear = BarsPerYear,
        TimeOfDay = false,
    };

    /// <summary>Ticks without end, in the order of time, from <see cref="PastBars"/> before the present.</summary>
    public IEnumerable<Input> Ticks(DateTime present)
    {
        var start = present.AddTicks(-(present.Ticks % Bar.Ticks)) - PastBars * Bar;
        for (long bar = 0; ; bar++)
        {
            Stir(bar);
            Array.ForEach(_listings, listing => listing.DrawBar());
            for (var step = 0; step < TicksPerBar; step++)
            {
                var time = start.AddTicks((bar * TicksPerBar + step) * (Bar.Ticks / TicksPerBar));
                foreach (var listing in _listings)
                {
                    var price = listing.FirstPrice * Math.Exp(listing.Move(step) + listing.Beta * _index.Move(step));
                    yield return new Input(listing.Symbol, new Tick(time, price));
                }
            }
        }
    }

    /// <summary>The log variance of a bar at this annualised volatility.</summary>
    private static double Mu(double annualized) => Math.Log(annualized * annualized / BarsPerYear);

    private void Stir(long bar)
    {
        // Three storms lie in the past, so that the first screen has something to show.
        var since = bar - FirstStorm + 3 * BarsBetweenStorms;
        var (turn, age) = Math.DivRem(since, BarsBetweenStorms);
        if (since >= 0 && age is 0 or StormBars)
        {
            _listings[(turn + _listings.Length - 3) % _listings.Length].Scale(age == 0 ? StormFactor : 1);
        }
    }

    private sealed class Listing(string symbol, double firstPrice, Model model, long seed)
    {
        private readonly Simulator _simulator = new(model, seed);
        private readonly Model _calm = model;
        private readonly double[] _path = new double[TicksPerBar];
        private double _open;

        public string Symbol => symbol;

        public double FirstPrice => firstPrice;

        /// <summary>How much of the index's moves it adds to its own.</summary>
        public double Beta { get; init; }

        public void DrawBar()
        {
            _open += _path[^1];
            _simulator.Ticks(_simulator.Next(), _path);
        }

        /// <summary>Its own log return from the start to this tick of the bar.</summary>
        public double Move(int step) => _open + _path[step];

        /// <summary>A storm breaks at once, and dies away at the model's own pace.</summary>
        public void Scale(double factor)
        {
            _simulator.Model = _calm.Scale(factor);
            _simulator.LogVariance += 2 * Math.Log(factor);
        }
    }
}
