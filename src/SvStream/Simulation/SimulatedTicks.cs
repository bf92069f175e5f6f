using SvFilter;
using SvFilter.Multivariate;
using SvStream.Engine;

namespace SvStream.Simulation;

/// <summary>Simulated symbols, whose ticks are evenly spaced and come in the order of time.</summary>
/// <param name="Models">Each symbol, with its model.</param>
/// <param name="Seed">A symbol's draws depend on this and on its place in the list.</param>
/// <param name="Start">The start of the first bar, in UTC.</param>
/// <param name="Bar">The length of a bar.</param>
internal sealed record SimulatedTicks(
    IReadOnlyList<(string Symbol, Model Model)> Models,
    long Seed,
    DateTime Start,
    TimeSpan Bar)
{
    private const double FirstPrice = 100;

    /// <summary>Nine digits keep a file small, and their rounding is far below any move that matters.</summary>
    private const int PriceDigits = 9;

    public int TicksPerBar { get; init; } = 1;

    /// <summary>Whether each bar gives its return in place of prices.</summary>
    public bool Returns { get; init; }

    /// <summary>If set, it draws the returns of all the symbols, which are otherwise independent.</summary>
    public MsvModel? Joint { get; init; }

    /// <exception cref="UsageException">A price or a time leaves the range of its type.</exception>
    public IEnumerable<(string Symbol, Tick Tick)> Draw(long bars)
    {
        var count = Returns ? 1 : TicksPerBar;
        var paths = Models
            .Select((each, index) => new Path(each.Model, unchecked(Seed + index * 0x9E3779B97F4A7C1), count))
            .ToArray();
        using var joint = DrawJointly().GetEnumerator();
        for (long bar = 0; bar < bars; bar++)
        {
            if ((DateTime.MaxValue.AddYears(-2) - Start) / Bar < bar + 1)
            {
                throw new UsageException($"the calendar ends after {bar} bars; choose a shorter --bar");
            }

            var drawn = joint.MoveNext() ? joint.Current : null;
            for (var index = 0; index < paths.Length; index++)
            {
                paths[index].Advance(drawn?[index]);
            }

            for (var step = 0; step < count; step++)
            {
                var microseconds = (long)(Bar.TotalMicroseconds * step / count);
                var time = Start.AddTicks(Bar.Ticks * bar + microseconds * TimeSpan.TicksPerMicrosecond);
                for (var index = 0; index < paths.Length; index++)
                {
                    var path = paths[index];
                    var value = Returns ? path.Return : PriceOf(path.LogPrice(step));
                    yield return (Models[index].Symbol, new Tick(time, value, Size: path.Volume / count));
                }
            }
        }
    }

    private static double PriceOf(double logPrice)
    {
        if (Math.Abs(logPrice) is not < 200)
        {
            throw new UsageException(
                "the price has left the range of numbers; print --returns, or lower mu if it is for returns in percent"
            );
        }

        var price = FirstPrice * Math.Exp(logPrice);
        var decimals = PriceDigits - 1 - (int)Math.Floor(Math.Log10(price));
        return decimals <= 15 ? Math.Round(price, Math.Max(0, decimals)) : price;
    }

    private IEnumerable<SimulatedBar[]> DrawJointly()
    {
        foreach (var (returns, states) in Joint?.Simulate(Seed) ?? [])
        {
            var covariance = Joint!.Covariance(new(states, [.. states.Select(_ => new double[states.Length])]));
            yield return [.. returns.Select((y, i) =>
                new SimulatedBar(y, Math.Log(covariance[i][i]), covariance[i][i]))];
        }
    }

    private sealed class Path(Model model, long seed, int ticks)
    {
        private readonly Simulator _simulator = new(model, seed);
        private readonly double[] _steps = new double[ticks];
        private double _open;

        public double Return { get; private set; }

        public double Volume { get; private set; }

        public void Advance(SimulatedBar? drawn)
        {
            var bar = drawn ?? _simulator.Next();
            _simulator.Ticks(bar, _steps);
            _open += Return;
            (Return, Volume) = (bar.Return, model.Parts.HasVolume ? bar.Observation.Volume : double.NaN);
        }

        public double LogPrice(int step) => _open + _steps[step];
    }
}
