using SvStream.Engine.Records;
using SvStream.Formats.Writing;
using SvStream.Reports;
using SvStream.Settings;

namespace SvStream.Commands;

/// <summary>The flags by which <c>fit</c> and <c>backtest</c> give their results.</summary>
internal static class ResultFlags
{
    /// <summary>Symbols beyond these get tables alone, so that a browser can still open the page.</summary>
    public const int MostChartedSymbols = 32;

    public static readonly Setting<string> Format = new("format", "table", Parse.OneOf("table", "json"),
        "A table for reading, or one line of JSON for each result.")
    { Flag = "--format", Placeholder = "table|json" };

    public static readonly Setting<string?> Report = new("report", null, Parse.Text,
        "Also write a self-contained HTML page, with charts.")
    { Flag = "--report", Placeholder = "FILE" };

    /// <summary>Prints the records or the tables, as <see cref="Format"/> says.</summary>
    public static void Print(Invocation run, IEnumerable<Output> records, IEnumerable<ResultTable> tables)
    {
        using var writer = run.Terminal.OpenWriter();
        if (run.Get(Format) == "json")
        {
            foreach (var record in records)
            {
                writer.WriteLine(RecordJson.ToText(record));
            }

            return;
        }

        foreach (var (index, table) in tables.Index())
        {
            writer.Write(index > 0 ? "\n" : "");
            table.Write(writer);
        }
    }

    /// <summary>Tells why symbols have no result. If no symbol has one, the input is unusable.</summary>
    public static void TellSkipped(Invocation run, int results, IReadOnlyList<string> reasons)
    {
        if (results == 0)
        {
            throw new UsageException(reasons switch
            {
                [] => "no symbol has two bars, so there is no return; a shorter --bar may give more",
                [var only] => only,
                _ => $"none of the {reasons.Count} symbols can be used; {reasons[0]}",
            });
        }

        foreach (var reason in reasons)
        {
            run.Terminal.Tell($"skipped {reason}");
        }
    }

    /// <summary>The input's name for a page, which is passed on to others and so leaves out the folder.</summary>
    public static string InputName(Invocation run) => run.File == "-" ? "standard input" : Path.GetFileName(run.File);
}
