using System.Globalization;

namespace SvStream.Reports;

/// <summary>Numbers as tables and charts show them. One that does not exist is a dash.</summary>
internal static class Figure
{
    private const string Missing = "-";

    public static string Count(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    public static string Fixed(double value, int decimals) =>
        double.IsFinite(value) ? value.ToString($"F{decimals}", CultureInfo.InvariantCulture) : Missing;

    public static string Signed(double value, int decimals) => (value > 0 ? "+" : "") + Fixed(value, decimals);

    public static string Percent(double share) => double.IsFinite(share) ? $"{Fixed(100 * share, 2)}%" : Missing;

    public static string PValue(double value) => value < 0.001 ? "<0.001" : Fixed(value, 3);

    public static string Significant(double value, int digits = 4) => Math.Abs(value) switch
    {
        0 => "0",
        >= 1e-4 and < 1e7 and var size => Fixed(value, Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)))),
        _ when double.IsFinite(value) =>
            value.ToString($"0.{new string('#', digits - 1)}e0", CultureInfo.InvariantCulture),
        _ => Missing,
    };
}
