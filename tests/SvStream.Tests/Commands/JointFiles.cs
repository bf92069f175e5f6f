using System.Text.Json;
using SvFilter.Multivariate;

namespace SvStream.Tests.Commands;

/// <summary>Simulated returns of A, B and C as the text of files, and means to read the records about them.</summary>
internal static class JointFiles
{
    public static readonly string[] Symbols = ["A", "B", "C"];

    public static double[][] Returns(int bars, MsvKind kind = MsvKind.ConstantCorrelation) =>
        MsvSamples.Returns(MsvSamples.Model(kind, 3), bars, 41);

    public static string Wide(double[][] returns, bool dated = true) =>
        string.Join(',', Symbols[..returns[0].Length].Prepend("date").Skip(dated ? 0 : 1)) + "\n"
            + string.Concat(returns.Select(
            (y, t) => string.Join(',', y.Select(Cell).Prepend(Date(t)).Skip(dated ? 0 : 1)) + "\n"));

    /// <summary>All of one symbol, and then the next.</summary>
    public static string Long(double[][] returns) =>
        "symbol,date,return\n" + string.Concat(Symbols.SelectMany((symbol, i) =>
        returns.Select((y, t) => double.IsNaN(y[i]) ? "" : $"{symbol},{Date(t)},{Cell(y[i])}\n")));

    public static JsonElement[] Records(string path) =>
        [.. File.ReadLines(path).Select(line => JsonElement.Parse(line))];

    public static double Number(this JsonElement record, string name) => record.GetProperty(name).GetDouble();

    public static double[][] Matrix(this JsonElement record, string name) =>
        record.GetProperty(name).Deserialize<double[][]>()!;

    private static string Date(int day) =>
        FormattableString.Invariant($"{new DateTime(2020, 1, 1).AddDays(day):yyyy-MM-dd}");

    private static string Cell(double value) => double.IsNaN(value) ? "NA" : FormattableString.Invariant($"{value:R}");
}
