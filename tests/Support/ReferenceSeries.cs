using System.Globalization;
using SvFilter;

namespace StreamSv.Testing;

/// <summary>The real returns on which published and independently computed figures are reproduced.</summary>
internal static class ReferenceSeries
{
    /// <summary>945 daily returns in percent, less their mean.</summary>
    public static Observation[] PoundDollar(string path)
    {
        double[] returns = [.. File.ReadLines(path).Skip(1).Where(line => line.Trim().Length > 0).Select(Number)];
        var mean = returns.Average();
        return Array.ConvertAll(returns, value => new Observation(value - mean));
    }

    /// <summary>
    /// The log returns of the closes in a Yahoo Finance file, as fractions, that fall in these years.
    /// </summary>
    public static Observation[] Closes(string path, int from = 1, int to = 9999)
    {
        var rows = File.ReadLines(path).Skip(1).Select(line => line.Split(','))
            .Select(row => (DateTime.Parse(row[0], CultureInfo.InvariantCulture).Year, Close: Number(row[4])))
            .ToArray();
        return [.. rows.Zip(rows.Skip(1))
            .Where(pair => pair.Second.Year >= from && pair.Second.Year <= to)
            .Select(pair => new Observation(Math.Log(pair.Second.Close / pair.First.Close)))];
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
