using BenchmarkDotNet.Attributes;
using SvFilter;

namespace StreamSv.Benchmarks.Univariate;

/// <summary>One bar's work in a filter. BenchmarkDotNet needs the class public and unsealed.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class FilterBenchmarks
{
    private readonly Forecast[] _forecasts = new Forecast[3];
    private VolatilityFilter _filter = null!;
    private Observation[] _series = [];
    private int _position;

    [Params("normal", "t+leverage+range")]
    public string Parts { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        var model = Parts == "normal"
            ? Model.Create(Parts, -9.4, 0.98, 0.18)
            : Model.Create(Parts, -9.3, 0.975, 0.2, 8, -0.5, 0.8, 2.5);
        (_filter, _series) = (VolatilityFilter.Create(model), new Simulator(model, 1).Observations(4096));
    }

    [Benchmark(Baseline = true)]
    public double Advance() => _filter.Advance(Next());

    [Benchmark]
    public FilterStep Update() => _filter.Update(Next());

    [Benchmark]
    public void UpdateAndForecast()
    {
        _filter.Update(Next());
        _filter.Forecast([1, 5, 30], _forecasts, []);
    }

    private Observation Next() => _series[_position = (_position + 1) % _series.Length];
}
