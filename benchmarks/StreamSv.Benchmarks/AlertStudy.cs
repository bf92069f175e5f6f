using SvFilter;
using SvStream.Engine;
using SvStream.Engine.Fitting;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;

namespace StreamSv.Benchmarks;

/// <summary>How soon a fivefold rise in volatility is detected, and at what price in false alarms.</summary>
internal sealed class AlertStudy : IStudy
{
    private const int Runs = 500;
    private const int Before = 2300;
    private const int After = 60;
    private const int CalmRuns = 20;
    private const int CalmBars = 25_000;

    private static readonly Model Market = Model.Create("t", -13.8, 0.98, 0.12, 8);

    public string Name => "alerts";

    public string Summary => "delay and false alarms of spike alerts, beside rolling z-scores at the same rate";

    public Task Run(TextWriter output)
    {
        var calm = Enumerable.Range(0, CalmRuns).Select(seed => Simulate(seed, CalmBars, 0)).ToList();
        var rises = Enumerable.Range(1000, Runs).Select(seed => Simulate(seed, Before, After)).ToList();
        var falseAlarms = calm.SelectMany(Fired).ToList();
        var spikes = falseAlarms.Count(alert => alert.Kind == AlertKind.Spike);
        const double Thousands = CalmRuns * CalmBars / 1000.0;
        output.WriteLine(
            $"False alarms in 1,000 calm bars, spikes and jumps together: {falseAlarms.Count / Thousands:F2}\n");

        output.WriteLine("| detector | false alarms in 1,000 bars | median delay | 90% within | missed in 60 bars |");
        output.WriteLine("| --- | --- | --- | --- | --- |");
        Row("spike", spikes, rises.Select(y => Fired(y).Where(a => a.Kind == AlertKind.Spike).Select(a => a.Seq)));
        foreach (var (recent, past) in new[] { (1, 50), (5, 100), (20, 100) })
        {
            var scores = calm.ConvertAll(y => Scores(y, recent, past));
            var threshold = Tune(level => scores.Sum(z => Crossings(z, level).Count()) <= spikes);
            Row(
                $"z-score, last {recent} over the {past} before",
                scores.Sum(z => Crossings(z, threshold).Count()),
                rises.Select(y => Crossings(Scores(y, recent, past), threshold)));
        }

        return Task.CompletedTask;

        void Row(string name, int alarms, IEnumerable<IEnumerable<long>> firings)
        {
            var delays = firings.Select(seqs => seqs.FirstOrDefault(seq => seq > Before, Before + After + 1) - Before)
                .Order().ToList();
            string Show(long delay) => delay > After ? $"over {After}" : $"{delay}";
            output.WriteLine(
                $"| {name} | {alarms / Thousands:F2} | {Show(delays[Runs / 2])} | {Show(delays[Runs * 9 / 10 - 1])} "
                + $"| {delays.Count(delay => delay > After) / (double)Runs:P1} |");
        }
    }

    private static double[] Simulate(int seed, int calm, int risen)
    {
        var simulator = new Simulator(Market, seed);
        return [.. Enumerable.Range(0, calm + risen).Select(i => simulator.Next().Return * (i < calm ? 1 : 5))];
    }

    private static List<Alert> Fired(double[] returns)
    {
        var (settings, fired) = (new SymbolSettings { Bar = BarSize.Rows, Returns = true }, new List<Alert>());
        using var market = new Market(_ => settings, new SymbolQuota(new Limits()), InlineFits.Instance, output =>
        {
            if (output is Alert { State: AlertState.Firing } alert)
            {
                fired.Add(alert);
            }
        });
        Array.ForEach(returns, y => market.Accept(new Input("A", new Tick(null, y))));
        return fired;
    }

    /// <summary>The root mean square of the latest returns over that of the ones before them.</summary>
    private static double[] Scores(double[] returns, int recent, int past)
    {
        var sums = new double[returns.Length + 1];
        var scores = new double[returns.Length];
        for (var end = 1; end <= returns.Length; end++)
        {
            sums[end] = sums[end - 1] + returns[end - 1] * returns[end - 1];
            scores[end - 1] = end < recent + past ? 0 : Math.Sqrt(
                (sums[end] - sums[end - recent]) / recent / ((sums[end - recent] - sums[end - recent - past]) / past));
        }

        return scores;
    }

    /// <summary>The bars at which an episode starts. As for a spike, one ends after 20 bars without cause.</summary>
    private static IEnumerable<long> Crossings(double[] scores, double threshold)
    {
        for (int i = 0, last = -100; i < scores.Length; i++)
        {
            if (scores[i] > threshold)
            {
                if (i - last > 20)
                {
                    yield return i + 1;
                }

                last = i;
            }
        }
    }

    private static double Tune(Func<double, bool> isQuietEnough)
    {
        var (low, high) = (1.5, 20.0);
        while (high - low > 1e-3)
        {
            var middle = (low + high) / 2;
            (low, high) = isQuietEnough(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }
}
