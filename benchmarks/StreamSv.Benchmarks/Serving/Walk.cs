namespace StreamSv.Benchmarks.Serving;

/// <summary>A seeded price whose volatility wanders, so that fits have something to find.</summary>
internal sealed class Walk(int seed, int ticksPerBar)
{
    private readonly Random _random = new(seed);
    private double _price = 1000;
    private double _logVariance;
    private long _ticks;

    public double Next()
    {
        if (_ticks++ % ticksPerBar == 0)
        {
            _logVariance = (0.97 * _logVariance) + (0.2 * Normal());
        }

        return _price *= Math.Exp(0.001 * Math.Exp(_logVariance / 2) * Normal() / Math.Sqrt(ticksPerBar));
    }

    private double Normal() => MathNet.Numerics.Distributions.Normal.Sample(_random, 0, 1);
}
