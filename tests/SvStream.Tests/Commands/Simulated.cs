using System.Text.Json;
using SvFilter;

namespace SvStream.Tests.Commands;

/// <summary>
/// Input with a known truth for <c>fit</c> and <c>backtest</c>, and short ways to read their records.
/// </summary>
internal static class Simulated
{
    public static Model Truth { get; } = Model.Create("t+leverage", -9, 0.97, 0.2, 9, -0.5);

    public static double[] Returns(int count, int seed = 1) =>
        Array.ConvertAll(new Simulator(Truth, seed).Observations(count), observation => observation.Return);

    /// <summary>A bare column of numbers.</summary>
    public static string Column(IEnumerable<double> values) =>
        string.Concat(values.Select(value => FormattableString.Invariant($"{value:R}\n")));

    /// <summary>The value at a path such as <c>parameters.phi</c>.</summary>
    public static JsonElement At(this JsonElement record, string path) =>
        path.Split('.').Aggregate(record, (value, name) => value.GetProperty(name));

    public static double NumberAt(this JsonElement record, string path) => record.At(path).GetDouble();

    /// <summary>Asserts exit code 2, no result, and that the last line on standard error holds this text.</summary>
    public static void EndedWith(this Outcome outcome, string text)
    {
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(text, outcome.Error.TrimEnd().Split('\n')[^1], StringComparison.Ordinal);
    }
}
