using System.Text.Json;
using SvStream.Formats.Bytes;
using SvStream.Formats.Layouts;
using SvStream.Formats.Mapping;
using SvStream.Formats.Values;

namespace SvStream.Formats.Json;

/// <summary>Works out whether a file is JSON, how it is cut into messages, and which fields they use.</summary>
internal static class JsonFile
{
    /// <returns>Null if the file is not JSON.</returns>
    public static FileForm? Recognise(FileContent content, ReadSettings settings)
    {
        var byLines = HasOneValueOnEachLine(content.Start);
        if (content.IsWorkbook || !(byLines || StartsLikeJson(content.Start)))
        {
            return null;
        }

        var limits = settings.Limits;
        IFrames Frames() => byLines
            ? new LineFrames(content.Open(), limits.MessageBytes)
            : new ElementFrames(content.Open(), limits.MessageBytes);
        var (mapping, layout) = Map(new JsonSample(Frames(), limits), settings);
        return new FileForm(byLines ? "JSON Lines" : "JSON", layout, () =>
            new JsonRows(Frames(), mapping, limits.Depth));
    }

    private static ReadOnlySpan<byte> WithoutRemarks(ReadOnlySpan<byte> text)
    {
        text = text.TrimStart(" \t\r\n"u8);
        while (LineFrames.IsRemark(text) && text.IndexOf((byte)'\n') is > 0 and var end)
        {
            text = text[end..].TrimStart(" \t\r\n"u8);
        }

        return text;
    }

    private static bool StartsLikeJson(ReadOnlySpan<byte> text)
    {
        text = WithoutRemarks(text);
        return text is [(byte)'{', ..]
            || (
                text is [(byte)'[', .. var rest]
                && rest.TrimStart(" \t\r\n"u8) is [var next, ..]
                && "{[]\"-n0123456789"u8.Contains(next));
    }

    private static bool HasOneValueOnEachLine(ReadOnlySpan<byte> text)
    {
        var opensArray = StartsLikeJson(text) && WithoutRemarks(text)[0] == '[';
        var (lines, whole, firstIsWhole) = (0, 0, false);
        foreach (var range in text.SplitAny("\r\n"u8))
        {
            if (text[range].Trim(" \t"u8) is { IsEmpty: false } line
                && !LineFrames.IsRemark(line)
                && lines++ < 50
                && IsWholeValue(line))
            {
                whole++;
                firstIsWhole |= lines == 1;
            }
        }

        return opensArray ? firstIsWhole && lines > 1 : firstIsWhole || 2 * whole >= Math.Clamp(lines, 1, 50);
    }

    private static bool IsWholeValue(ReadOnlySpan<byte> line)
    {
        try
        {
            var reader = new Utf8JsonReader(
                FieldFinder.QuoteNonFinite(line) ?? line,
                new JsonReaderOptions { AllowTrailingCommas = true });
            return line is [(byte)'{', .., (byte)'}'] or [(byte)'[', .., (byte)']']
                && reader.Read()
                && reader.TrySkip()
                && !reader.Read();
        }
        catch (JsonException)
        {
            return false;
        }
    }

    /// <summary>
    /// The mapping that a topic would get. Only where that finds too little is the file taken as a table.
    /// </summary>
    private static (JsonMapping Mapping, Layout Layout) Map(JsonSample sample, ReadSettings settings)
    {
        var mapping = new JsonMapping(settings);
        var keys = sample.KeysUnder(mapping);
        bool Has(Role role) => keys[(int)role] is not null;
        bool Lacks(Role role) => !Has(role) && settings.Map.Leaves(role);

        var hasPrice = Has(Role.Price) || Has(Role.Adjusted) || (Has(Role.Bid) && Has(Role.Ask));
        var lacksTime = Lacks(Role.Time) && !Has(Role.Date);
        var unfound = Enum.GetValues<Role>()
            .Where(role => !Has(role))
            .Select(role => settings.Map[role])
            .OfType<string>()
            .ToList();
        if (hasPrice && !lacksTime && !Lacks(Role.Symbol) && unfound.Count == 0)
        {
            return (mapping, Describe(mapping, keys, settings.Map));
        }

        var columns = sample.Flatten(new CellSorter(settings.TimeFormat));
        var finder = new LayoutFinder(columns, settings, isJson: true);
        var priceKey = settings.Map[Role.Price] ?? settings.Map[Role.Bid]
            ?? keys[(int)Role.Price] ?? keys[(int)Role.Adjusted] ?? keys[(int)Role.Bid];
        var price = Array.Find(columns, column => column.Name == priceKey || column.Word == priceKey);

        // The kind of message that --where asks for may be rare, and not in the sample.
        if (settings.Map.NamesPrice ? !hasPrice && settings.Where.Count == 0 : !hasPrice || price is null)
        {
            var layout = finder.Find();
            var used = layout.ColumnsInUse.ToHashSet();
            return (
                new JsonMapping(
                    [.. columns.Select(column => used.Contains(column.Index) ? column.Name : null)],
                    layout),
                layout);
        }

        if (hasPrice && unfound is [var field, ..])
        {
            throw new UsageException($"--map: there is no field {CellText.Quote(field)}; {ColumnNames.List(columns)}");
        }

        var time = TimeFinder.Find(columns, settings.TimeFormat is not null);
        var symbol = Lacks(Role.Symbol) ? SymbolFinder.Find(columns, time, price) : null;
        if (Lacks(Role.Symbol) && symbol is null && price is not null)
        {
            SymbolFinder.RefuseUnnamed(columns, time, price);
        }

        var map = settings
            .Map.With(Role.Symbol, symbol?.Name)
            .With(Role.Time, lacksTime && time is [var only] ? only.Name : null);
        mapping = new JsonMapping(settings with { Map = map });
        return (mapping, Describe(mapping, sample.KeysUnder(mapping), map));
    }

    private static Layout Describe(JsonMapping mapping, string?[] keys, FieldMap map)
    {
        string? Field(int column) => map[(Role)column] ?? (keys[column] is "" ? null : keys[column]);
        var series = mapping.Layout.Series[0];
        var priceWord = Field(series.Price)?.Split('.')[^1];
        return mapping.Layout with
        {
            Description = mapping.Layout.Describe(Field),
            TimeIsNamedAsDate = Field((int)Role.Time) is null,
            HasClose = (Field(series.High) ?? Field(series.Low) ?? Field(series.Adjusted)) is not null
                || FieldNames.Recognise(priceWord, returns: false) is { IsClose: true },
        };
    }
}
