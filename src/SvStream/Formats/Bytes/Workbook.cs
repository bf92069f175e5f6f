using System.Globalization;
using System.Text;
using ExcelDataReader;
using SvStream.Formats.Values;

namespace SvStream.Formats.Bytes;

/// <summary>
/// Turns a sheet into text with tabs, so that it is read like any table and a row's number is its line's.
/// </summary>
internal static class Workbook
{
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Copies the named sheet, or else the first one that is not much shorter than the longest.</summary>
    /// <returns>The sheet's name.</returns>
    public static string CopySheet(Stream file, string? name, Spool text)
    {
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(file, new ExcelReaderConfiguration { LeaveOpen = true });
            for (var index = Choose(reader, name); index > 0; index--)
            {
                reader.NextResult();
            }

            while (reader.Read())
            {
                var cells = Enumerable.Range(0, reader.FieldCount).Select(column => Spell(reader, column));
                text.Append(Encoding.UTF8.GetBytes(string.Join('\t', cells) + "\n"));
            }

            return reader.Name;
        }
        catch (Exception error) when (error is not (UsageException or FaultException))
        {
            // A damaged workbook surfaces as nearly any kind of exception.
            throw new UsageException($"it is not a workbook that can be read: {error.Message}", error);
        }
    }

    private static int Choose(IExcelDataReader reader, string? name)
    {
        var sheets = new List<(string Name, int Rows)>();
        do
        {
            sheets.Add((reader.Name, reader.VisibleState == "visible" ? reader.RowCount : 0));
        }
        while (reader.NextResult());

        reader.Reset();
        var longest = sheets.Max(sheet => sheet.Rows);
        var index = sheets.FindIndex(sheet =>
            name is null ? 2L * sheet.Rows >= longest : sheet.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? index
            : throw new UsageException(
                $"--sheet: it has no {CellText.Quote(name!)}, "
                + $"only {string.Join(", ", sheets.Select(sheet => sheet.Name))}");
    }

    private static string Spell(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",

        // A time of day is a fraction of day zero.
        DateTime { Year: 1899 } clock => clock.ToString("HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        DateTime { TimeOfDay.Ticks: 0 } date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),

        // Without an exponent, a long epoch is not mistaken for one that a spreadsheet has rounded.
        double number when double.IsInteger(number) && Math.Abs(number) < 1e19 =>
            number.ToString("F0", CultureInfo.InvariantCulture),
        string text => $"\"{text.ReplaceLineEndings(" ").Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
        var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
    };
}
