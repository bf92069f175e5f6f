using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using SvStream.Engine;

namespace SvStream.Tests.Formats;

/// <summary>One series, written in a combination of forms that a seed chooses.</summary>
internal sealed class Disguise
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private readonly Random _random;
    private readonly List<string> _choices = [];
    private readonly string[] _symbols;
    private readonly DateTime[] _times;
    private readonly decimal[][] _prices;
    private readonly bool _isDaily;
    private readonly bool _hasGaps;

    public Disguise(int seed)
    {
        _random = new Random(seed);
        _symbols = Pick<string[]>(["own"], ["own"], ["AAA", "BB.L"], ["AAA", "BB.L", "C3"]);
        var step = Pick(TimeSpan.FromDays(1), TimeSpan.FromMinutes(5), TimeSpan.FromSeconds(7));
        var start = new DateTime(2002, 1, 1).AddDays(_random.Next(8000));
        var (level, decimals) = Pick((1.2, 5), (110, 3), (185, 2), (990, 0), (7400, 2), (71_000, 0));
        _isDaily = step.Days == 1;
        _hasGaps = Pick(false, true);
        _times = [.. Enumerable.Range(0, Pick(8, 45, 130)).Select(index => start + index * step)];
        _prices = [.. _symbols.Select((_, index) => Walk(level * (1 + index), decimals))];
        var json = Pick("", "", "", "lines", "array", "indented", "positions");
        Bytes = Pack(json is "" ? Encode(Table(decimals)) : Encoding.UTF8.GetBytes(Json(json)));
    }

    public byte[] Bytes { get; }

    /// <summary>Whether the file names no fields, so that it may be refused with a suggestion.</summary>
    public bool IsNameless { get; private set; }

    public string Text { get; private set; } = "";

    /// <summary>The ticks that a clean file gives.</summary>
    public IEnumerable<(string Symbol, Tick Tick)> Clean =>
        from column in Enumerable.Range(0, _symbols.Length)
        from row in Enumerable.Range(0, _times.Length)
        where !IsGap(row)
        select (_symbols[column], new Tick(_times[row], (double)_prices[column][row]));

    public override string ToString() => $"{string.Join(" | ", _choices)}\n{Text[..Math.Min(400, Text.Length)]}";

    private bool IsGap(int row) => _hasGaps && row % 17 == 3;

    private T Pick<T>(params T[] choices)
    {
        var choice = choices[_random.Next(choices.Length)];
        _choices.Add($"{choice}");
        return choice;
    }

    private decimal[] Walk(double level, int decimals) =>
        [.. _times.Select(_ => Math.Round((decimal)(level *= 1 + 0.02 * (_random.NextDouble() - 0.5)), decimals))];

    private Func<DateTime, string> TimeSpeller(bool allowsSpaces)
    {
        var date = Pick("yyyy-MM-dd", "yyyy/MM/dd", "yyyy.MM.dd", "yyyyMMdd", "M/d/yyyy", "dd/MM/yyyy", "dd.MM.yyyy",
            "dd-MMM-yy", "MM/dd/yy", allowsSpaces ? "MMM d, yyyy" : "ddMMMyyyy", "epoch", "offset");
        var clock = _isDaily ? "" : Pick(" HH:mm:ss", " H:mm:ss.fff", allowsSpaces ? " h:mm:ss tt" : "THH:mm:ss");
        var unit = Pick(TimeSpan.TicksPerSecond, TimeSpan.TicksPerMillisecond, TimeSpan.TicksPerMicrosecond, 0);
        var offset = TimeSpan.FromHours(Pick(-5, 0, 5.5));
        return date switch
        {
            "epoch" => time =>
                (time - DateTime.UnixEpoch).Ticks is var ticks && unit == 0 ? $"{ticks}00" : $"{ticks / unit}",
            "offset" => time =>
                new DateTimeOffset(time, TimeSpan.Zero).ToOffset(offset).ToString("yyyy-MM-ddTHH:mm:sszzz", Invariant),
            _ => time => time.ToString(date + clock, Invariant),
        };
    }

    /// <summary>The header and then the rows: a time, perhaps a symbol, and prices.</summary>
    private List<string[]> Rows(
        Func<DateTime, string> time,
        Func<decimal, string> price,
        string missing,
        bool mayBeWide)
    {
        string Price(int column, int row) => IsGap(row) ? missing : price(_prices[column][row]);
        var rows = Enumerable.Range(0, _times.Length);
        rows = Pick(false, true) ? rows.Reverse() : rows;
        var columns = Enumerable.Range(0, _symbols.Length);
        var recase = Pick<Func<string, string>>(
            name => name,
            name => name.ToUpperInvariant(),
            name => name.ToLowerInvariant());
        var (timeName, priceName) = (
            recase(Pick("Date", "Timestamp", "DateTime")),
            recase(Pick("Close", "Price", "Last")));
        return _symbols.Length == 1
                ?
                [
                    [timeName, priceName],
                    .. rows.Select(row => (string[])[time(_times[row]), Price(0, row)]),
                ]
            : mayBeWide && Pick(false, true)
                ?
                [
                    [timeName, .. _symbols],
                    .. rows.Select(row =>
                        (string[])[time(_times[row]), .. columns.Select(column => Price(column, row))]),
                ]
            :
            [
                [timeName, recase(Pick("Symbol", "Ticker")), priceName],
                .. rows.SelectMany(row =>
                    columns.Select(column => (string[])[time(_times[row]), _symbols[column], Price(column, row)])),
            ];
    }

    private string Table(int decimals)
    {
        var delimiter = Pick(",", ",", ";", "\t", "|", " ", ", ");
        var (mark, group) = Pick((".", ""), (".", ""), (".", ","), (",", ""), (",", "."), (",", "\u00a0"), (".", "'"));
        var numbers = new NumberFormatInfo { NumberDecimalSeparator = mark, NumberGroupSeparator = group };

        // A bare 71.460 away from semicolons is, to the byte, a clean file of another series.
        var mayBeBare = group != "." || decimals > 0 || delimiter == ";";
        var dress = Pick(mayBeBare ? "{0}" : "£{0}", mayBeBare ? "{0}" : "{0} kr", "${0}", "{0} €");
        IsNameless = _symbols.Length == 1 && Pick(false, false, true);
        var rows = Rows(
            TimeSpeller(allowsSpaces: delimiter != " "),
            price => string.Format(Invariant, dress, price.ToString($"N{decimals}", numbers)),
            Pick(".", "NA", "null", "#N/A", delimiter == " " ? "-" : ""),
            mayBeWide: true);
        if (rows[1][0].Split(' ') is [_, _] && Pick(false, true))
        {
            rows =
            [
                ["Date", "Time", .. rows[0][1..]],
                .. rows[1..].Select(row => (string[])[.. row[0].Split(' '), .. row[1..]]),
            ];
        }

        var quotesAll = Pick(false, false, true);
        string Line(string[] cells) =>
            string.Join(
                delimiter,
                cells.Select(cell => quotesAll || cell.Contains(delimiter[0]) ? $"\"{cell}\"" : cell));
        var lines = rows[(IsNameless ? 1 : 0)..].ConvertAll(Line);
        lines.InsertRange(lines.Count / 2, Pick<string[]>([], [], [""], ["# a comment, with 1 number"]));
        lines.InsertRange(1, IsNameless ? [] : Pick<string[]>([], [], [Line([.. rows[0].Select(_ => "unit")])]));
        lines.InsertRange(
            0,
            Pick<string[]>([], [], ["Daily prices"], ["Export of 3 March 2024", ""], ["# made by a script"]));
        lines.AddRange(Pick<string[]>([], [], ["", "Source: an exchange"], [Line(["Total", .. rows[^1][1..]])]));
        var end = Pick("\n", "\r\n", "\r");
        return Text = string.Join(end, lines) + Pick(end, "");
    }

    private string Json(string form)
    {
        var quoted = Pick(false, true);
        var time = TimeSpeller(allowsSpaces: true);
        var rows = Rows(
            each => time(each) is var text && text.All(char.IsDigit) && !quoted ? text : JsonSerializer.Serialize(text),
            price => quoted ? $"\"{price.ToString(Invariant)}\"" : price.ToString(Invariant),
            "null",
            mayBeWide: form != "positions");
        IsNameless = form == "positions";
        string Value(string cell) => _symbols.Contains(cell) ? $"\"{cell}\"" : cell;
        string Pair(string name, string cell) => $"\"{name}\":{Value(cell)}";
        var records = rows[1..]
            .ConvertAll(row =>
                IsNameless
                    ? $"[{string.Join(',', row.Select(Value))}]"
                    : $"{{{string.Join(form == "indented" ? ",\n  " : ",", rows[0].Zip(row, Pair))}}}");
        return Text =
            form == "lines"
                ? string.Join('\n', records)
                : $"[{string.Join(form == "indented" ? ",\n" : ",", records)}]";
    }

    private byte[] Encode(string text)
    {
        var western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        var encoding = Pick(
            new UTF8Encoding(false),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            western);
        return [.. encoding.Preamble, .. encoding.GetBytes(text)];
    }

    private byte[] Pack(byte[] bytes) => Pick("", "", "gzip", "zip") switch
    {
        "gzip" => Archives.Gzip(bytes),
        "zip" => Archives.Zip(("prices.txt", bytes)),
        _ => bytes,
    };
}

internal static class Archives
{
    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, byte[] Bytes)[] files)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in files)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(bytes);
            }
        }

        return packed.ToArray();
    }
}
