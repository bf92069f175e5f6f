using Spectre.Console;
using SvStream.Commands;

namespace SvStream.Reports;

/// <summary>A table for a person, on a terminal or in a <see cref="Page"/>. Every string is plain text.</summary>
/// <param name="title">Stands above it; may be empty.</param>
/// <param name="columns">The first holds names, and the others numbers.</param>
internal sealed class ResultTable(string title, params IReadOnlyList<string> columns)
{
    public string Title => title;

    public IReadOnlyList<string> Columns => columns;

    public List<string[]> Rows { get; } = [];

    /// <summary>Sentences below the table.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The row to stress, such as the best one.</summary>
    public int? Stressed { get; set; }

    public void Add(params string[] cells) => Rows.Add(cells);

    /// <summary>Writes it in plain ASCII, never wrapped or cut, so that it reads the same in a file.</summary>
    public void Write(TextWriter writer)
    {
        var table = new Table().Border(TableBorder.Simple).Collapse();
        for (var i = 0; i < columns.Count; i++)
        {
            table.AddColumn(new TableColumn(new Text(Printable.Line(columns[i])))
            {
                Alignment = i == 0 ? Justify.Left : Justify.Right,
                NoWrap = true,
                Padding = new Padding(0, 0, 1, 0),
            });
        }

        Rows.ForEach(row => table.AddRow(row.Select(cell => new Text(Printable.Line(cell)))));
        using var drawn = new StringWriter();
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(drawn),
            Ansi = AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Profile.Width = 10_000;
        console.Write(table);

        var lines = drawn.ToString().Replace('─', '-').Split('\n').Select(line => line.TrimEnd());
        foreach (var line in lines.Prepend(Printable.Line(title)).Concat(Notes.Select(Printable.Line)))
        {
            if (line.Length > 0)
            {
                writer.WriteLine(line);
            }
        }
    }
}
