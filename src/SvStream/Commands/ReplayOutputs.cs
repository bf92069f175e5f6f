using SvStream.Engine.Records;
using SvStream.Formats.Writing;
using SvStream.Settings;

namespace SvStream.Commands;

/// <summary>
/// Where <c>replay</c> writes each kind of record: estimates to standard output, and the others to files.
/// </summary>
internal sealed class ReplayOutputs : IDisposable
{
    public static readonly Setting<string?> Covariances = FileFlag("covariance", "the records of each --basket");

    private static readonly Setting<string> Format = new("format", "jsonl", Parse.OneOf("jsonl", "csv"),
        "jsonl, which is the same bytes as on the topic, or csv.")
    { Flag = "--format", Placeholder = "FORMAT" };

    private static readonly (Type Kind, Setting<string?> Flag)[] Files =
    [
        (typeof(Alert), FileFlag("alerts", "the alerts that would have fired")),
        (typeof(Calibration), FileFlag("calibrations", "each fit, and whether it was swapped in")),
        (typeof(Reject), FileFlag("rejects", "the rows that were rejected, with the reasons")),
        (typeof(Covariance), Covariances),
    ];

    private readonly Dictionary<Type, JsonLinesFile> _files = [];
    private readonly List<Stream> _streams = [];
    private readonly (CsvFile File, EstimateCsv Columns)? _csv;

    public ReplayOutputs(Invocation run)
    {
        foreach (var (kind, flag) in Files)
        {
            if (run.CreateFile(flag) is { } stream)
            {
                _streams.Add(stream);
                _files[kind] = new JsonLinesFile(stream);
            }
        }

        if (run.Get(Format) == "csv")
        {
            var horizons = run.Settings.OverriddenSymbols.Select(run.Settings.For).Prepend(run.Settings)
                .SelectMany(values => values.Get(EngineOptions.Horizons));
            var columns = new EstimateCsv([.. horizons.Distinct()]);
            _csv = (new CsvFile(run.Terminal.Output, columns.Header), columns);
        }
        else
        {
            _files[typeof(Estimate)] = new JsonLinesFile(run.Terminal.Output);
        }
    }

    public static IEnumerable<Setting> Flags => [Format, .. Files.Select(file => file.Flag)];

    public void Write(Output record)
    {
        if (_files.TryGetValue(record is BasketCalibration ? typeof(Calibration) : record.GetType(), out var file))
        {
            file.Write(record);
        }
        else if (record is Estimate estimate && _csv is var (csv, columns))
        {
            csv.Write(columns.Cells(estimate));
        }
    }

    /// <summary>Standard output comes last, as a closed pipe ends the program there.</summary>
    public void Flush()
    {
        foreach (var file in _files.Values)
        {
            file.Flush();
        }

        _csv?.File.Flush();
    }

    public void Dispose()
    {
        try
        {
            Flush();
        }
        finally
        {
            _streams.ForEach(stream => stream.Dispose());
        }
    }

    private static Setting<string?> FileFlag(string name, string content) =>
        new(name, null, Parse.Text, $"A JSON Lines file for {content}.") { Flag = $"--{name}", Placeholder = "FILE" };
}
