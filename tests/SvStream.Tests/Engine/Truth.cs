using SvStream.Engine;

namespace SvStream.Tests.Engine;

/// <summary>A seeded market whose volatility is known. It shares no code with the product's simulator.</summary>
internal sealed class Truth(int seed)
{
    private readonly Random _random = new(seed);
    private double _x;

    /// <summary>The median volatility of a bar. The default is that of a calm market.</summary>
    public double Level { get; set; } = 0.001;

    public double Phi { get; set; } = 0.98;

    public double Sigma { get; set; } = 0.12;

    /// <summary>Degrees of freedom of the shocks; 0 for normal ones.</summary>
    public int Nu { get; set; } = 8;

    public double Rho { get; set; }

    /// <summary>The volatility of each return drawn so far.</summary>
    public List<double> Volatilities { get; } = [];

    /// <summary>A bar every <paramref name="minutes"/> from 09:30 to 16:00 on weekdays, on the zone's clock.</summary>
    public static IEnumerable<DateTime> StockHours(
        int days, int minutes, TimeZoneInfo? zone = null, DateTime? first = null) =>
        from day in Weekdays(first ?? Rig.Start).Take(days)
        from bar in Enumerable.Range(0, 390 / minutes)
        let local = DateTime.SpecifyKind(day.AddMinutes(570 + bar * minutes), DateTimeKind.Unspecified)
        select TimeZoneInfo.ConvertTimeToUtc(local, zone ?? TimeZoneInfo.Utc);

    public static IEnumerable<DateTime> Weekdays(DateTime first) =>
        Every(TimeSpan.FromDays(1), first).Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday));

    public static IEnumerable<DateTime> Every(TimeSpan step, DateTime? first = null) =>
        Enumerable.Range(0, int.MaxValue).Select(i => (first ?? Rig.Start) + i * step);

    public static IEnumerable<DateTime> Minutes(int count) => Every(TimeSpan.FromMinutes(1)).Take(count);

    public double Normal() =>
        Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * Math.Cos(Math.Tau * _random.NextDouble());

    public double Next()
    {
        var shock = Normal() * Mixing();
        Volatilities.Add(Level * Math.Exp(_x / 2));
        _x = Phi * _x + Sigma * (Rho * shock + Math.Sqrt(1 - Rho * Rho) * Normal());
        return Volatilities[^1] * shock;
    }

    public double[] Returns(int count) => [.. Enumerable.Range(0, count).Select(_ => Next())];

    /// <summary>One tick at each time, with the return scaled by <paramref name="factor"/> of that time.</summary>
    public List<Tick> Closes(IEnumerable<DateTime> times, Func<DateTime, double>? factor = null, double price = 100) =>
        [.. times.Select(time => new Tick(time, price *= Math.Exp(Next() * (factor?.Invoke(time) ?? 1))))];

    /// <summary>
    /// Ticks spread evenly over each of some one-minute bars, as a random walk at that bar's variance.
    /// </summary>
    public List<Tick> Ticks(int bars, int perBar, double price = 100)
    {
        var ticks = new List<Tick>();
        foreach (var start in Minutes(bars))
        {
            Next();
            var step = Volatilities[^1] * Mixing() / Math.Sqrt(perBar);
            for (var i = 0; i < perBar; i++)
            {
                ticks.Add(new Tick(start.AddSeconds(60.0 * i / perBar), price *= Math.Exp(step * Normal())));
            }
        }

        return ticks;
    }

    private double Mixing() =>
        Nu == 0 ? 1 : Math.Sqrt((Nu - 2) / Enumerable.Range(0, Nu).Sum(_ => Math.Pow(Normal(), 2)));
}
