using System.Text.Json;
using SvStream.Engine;
using SvStream.Formats.Mapping;
using SvStream.Formats.Values;

namespace SvStream.Formats.Json;

/// <summary>One JSON message at a time, as a row for each tick in it, or one flawed row.</summary>
internal sealed class JsonMessage
{
    /// <summary>Learning a shape costs a second parse, so a feed of many shapes tries only this often.</summary>
    private const int ParsesPerShape = 16;

    private readonly JsonMapping _mapping;
    private readonly FieldFinder _finder;
    private readonly Found[] _columns;
    private readonly bool[] _givesPrice;
    private readonly byte[] _text = new byte[Row.KeptBytes];
    private readonly MessageShape _shape;
    private int _parses;
    private bool _learns;
    private bool _matched;
    private Flaw? _flaw;
    private int _scope = int.MaxValue;

    public JsonMessage(JsonMapping mapping, int maxDepth)
    {
        _mapping = mapping;
        _finder = new FieldFinder(mapping, maxDepth);
        _shape = new MessageShape(mapping.Width);
        _columns = new Found[mapping.Width];
        _givesPrice = new bool[mapping.Width];
        foreach (var column in mapping.Layout.Series.SelectMany(series => series.Prices))
        {
            _givesPrice[column] = true;
        }
    }

    public Row Row { get; } = new();

    /// <summary>Whether a symbol that is recognised by name may be a number, as some exchanges' codes are.</summary>
    public bool SymbolMayBeNumber { get; init; }

    /// <summary>Whether a message of the same shape as an earlier one is read without being parsed.</summary>
    public bool ReusesShapes { get; init; } = true;

    /// <summary>Where each cell of the current row came from, unless <see cref="ReusesShapes"/>.</summary>
    public ReadOnlySpan<Found> Columns => _columns;

    /// <returns>Why the message cannot be read, or null.</returns>
    public Flaw? Load(ReadOnlySpan<byte> message, Origin origin)
    {
        var isKeptWhole = message.Length <= _text.Length;
        if (isKeptWhole && _shape.Matches(message))
        {
            Start(message, origin, null);
            (_matched, _scope) = (true, int.MaxValue);
            return null;
        }

        var flaw = _finder.Search(message);
        var isPlain = flaw is null && isKeptWhole && _finder.Found.Scopes == 1;
        if (flaw is not null && FieldFinder.QuoteNonFinite(message) is { } mended && _finder.Search(mended) is null)
        {
            flaw = null;
        }

        Start(message, origin, flaw);
        _learns = ReusesShapes && isPlain && _parses++ % ParsesPerShape == 0;
        return flaw;
    }

    /// <summary>Takes a message that is known to be unusable, without reading it.</summary>
    public void Refuse(ReadOnlySpan<byte> message, Origin origin, Flaw flaw) => Start(message, origin, flaw);

    public bool MoveNext()
    {
        if (_matched)
        {
            _matched = false;
            Row.Clear(_text);
            _shape.Fill(Row);
            return true;
        }

        var found = _finder.Found;
        if (_flaw is not null)
        {
            Row.Clear(found.Text);
            (Row.Flaw, _flaw, _scope) = (_flaw, null, int.MaxValue);
            return true;
        }

        while (_scope < found.Scopes)
        {
            // A scope is a tick if it has a price of its own, and a failed one if there is none in or around it.
            var scope = _scope++;
            var distance = found.Gather(scope, _columns, _givesPrice);
            if (distance == 0 || (distance < 0 && !found.HasChildren(scope)))
            {
                Fill();
                return true;
            }
        }

        return false;
    }

    private void Start(ReadOnlySpan<byte> message, Origin origin, Flaw? flaw)
    {
        var kept = message[..Math.Min(message.Length, _text.Length)];
        kept.CopyTo(_text);
        Row.SetText(_text, 0, kept.Length);
        Row.Origin = origin;
        (_flaw, _scope, _matched, _learns) = (flaw, 0, false, false);
    }

    private void Fill()
    {
        // Beside a quote, a high and a low are those of the day so far, as tickers send them.
        if (_mapping.Recognised(Role.High) && _columns[(int)Role.Bid].Kind != JsonTokenType.None)
        {
            _columns[(int)Role.High] = _columns[(int)Role.Low] = default;
        }

        Row.Clear(_finder.Found.Text);
        for (var column = 0; column < _columns.Length; column++)
        {
            ref var value = ref _columns[column];
            var isAbsent = value.Kind == JsonTokenType.Null && !_givesPrice[column];
            Row.Add(value.Start, isAbsent ? 0 : value.Length);
            value = isAbsent && _learns ? default : value;
        }

        var symbol = _mapping.Layout.Symbol;
        var isName = symbol < 0 || _columns[symbol].Kind switch
        {
            JsonTokenType.None or JsonTokenType.Null or JsonTokenType.String => true,
            JsonTokenType.Number => SymbolMayBeNumber || !_mapping.Recognised(Role.Symbol),
            _ => false,
        };
        if (!isName && _mapping.Layout.Keeps(Row))
        {
            Row.Flaw = Flaw.Malformed($"the symbol {CellText.Quote(Row[symbol])} is not a string");
        }

        if (isName && _learns)
        {
            _shape.Learn(Row.Text, _finder.Options, _columns);
        }
    }
}
