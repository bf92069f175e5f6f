using System.Text;
using SvStream.Formats.Mapping;

namespace SvStream.Formats.Json;

/// <summary>Which fields of a JSON message go to which columns of a row, and what the columns mean.</summary>
internal sealed class JsonMapping
{
    /// <summary>The keys under which exchanges and connectors wrap their ticks.</summary>
    private static readonly string[] Envelopes =
    [
        "data",
        "payload",
        "result",
        "results",
        "params",
        "tick",
        "ticks",
        "trade",
        "trades",
        "quote",
        "quotes",
        "events",
        "values",
        "prices",
        "bars",
        "candles",
        "historical",
        "observations",
        "records",
        "rows",
        "items",
        "meta",
    ];

    private readonly bool[] _recognised = new bool[Enum.GetValues<Role>().Length];
    private readonly bool _returns;

    /// <summary>
    /// The mapping of <c>--map</c> and <c>--where</c>. Other roles are recognised in each message by name.
    /// </summary>
    public JsonMapping(ReadSettings settings)
    {
        _returns = settings.Returns;
        var map = settings.Map;
        foreach (var role in Enum.GetValues<Role>())
        {
            // The range of a message belongs to its close, and maybe not to the price that the user chose.
            _recognised[(int)role] =
                map.Leaves(role)
                && role != Role.Open
                && (
                    role is not (Role.High or Role.Low)
                    || !map.NamesPrice
                    || FieldNames.Recognise(map[Role.Price]?.Split('.')[^1], false) is { IsClose: true });
            if (role == Role.Time && map[role]?.Split('+') is [var date, var clock])
            {
                Paths.Add(date, (int)Role.Date);
                Paths.Add(clock, (int)Role.Time);
            }
            else if (map[role] is { } path)
            {
                Paths.Add(path, (int)role);
            }
        }

        var others = settings.Where.Select(each => each.Field).Concat(settings.Extras).Distinct().ToList();
        int ColumnOf(string path) => _recognised.Length + others.IndexOf(path);
        others.ForEach(path => Paths.Add(path, ColumnOf(path)));
        Width = _recognised.Length + others.Count;
        Layout = new Layout
        {
            IsJson = true,
            Symbol = (int)Role.Symbol,
            Time = new TimeColumns([(int)Role.Date, (int)Role.Time], lastMayBeWhole: true),
            Filters = Filter.Of(settings.Where, ColumnOf),
            Extras = [.. settings.Extras.Select(ColumnOf)],
            Series =
            [
                new Series
                {
                    Price = (int)Role.Price,
                    Adjusted = (int)Role.Adjusted,
                    Bid = (int)Role.Bid,
                    Ask = (int)Role.Ask,
                    High = (int)Role.High,
                    Low = (int)Role.Low,
                    Size = (int)Role.Size,
                },
            ],
        };
    }

    /// <summary>A column for each of these paths, and no recognition. The empty path is the whole message.</summary>
    public JsonMapping(IReadOnlyList<string?> paths, Layout layout)
    {
        for (var column = 0; column < paths.Count; column++)
        {
            if (paths[column] is "")
            {
                WholeMessage = column;
            }
            else if (paths[column] is { } path)
            {
                Paths.Add(path, column);
            }
        }

        (Width, Layout) = (paths.Count, layout);
    }

    public FieldPaths Paths { get; } = new();

    public int Width { get; }

    /// <summary>The column for a message that is a bare value, or −1.</summary>
    public int WholeMessage { get; } = -1;

    public Layout Layout { get; }

    public bool Recognises => _recognised.Contains(true);

    public static bool IsEnvelope(ReadOnlySpan<byte> key)
    {
        foreach (var envelope in Envelopes)
        {
            if (Ascii.EqualsIgnoreCase(key, envelope))
            {
                return true;
            }
        }

        return false;
    }

    public bool Recognised(Role role) => _recognised[(int)role];

    /// <summary>What a key says of its value, if its role is left to be recognised.</summary>
    public Meaning? MeaningOf(ReadOnlySpan<byte> key)
    {
        Span<char> name = stackalloc char[64];
        var meaning = key.Length is > 1 and <= 64
            ? FieldNames.Recognise(name[..Encoding.UTF8.GetChars(key, name)], _returns)
            : null;
        return meaning is { IsWeak: false } known && Recognised(known.Role) ? known : null;
    }
}
