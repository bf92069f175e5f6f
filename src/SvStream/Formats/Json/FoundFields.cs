using System.Runtime.InteropServices;
using System.Text.Json;

namespace SvStream.Formats.Json;

/// <summary>A value found in a message.</summary>
/// <param name="Column">The column that it goes to.</param>
/// <param name="Rank">Among values for one column in one scope, the lowest rank wins, and then the last.</param>
/// <param name="Kind">Its JSON type.</param>
/// <param name="Start">Where its text starts in <see cref="FoundFields.Text"/>.</param>
/// <param name="Length">The length of that text.</param>
/// <param name="Key">Where its key is in the message, if it was recognised by name.</param>
/// <param name="Token">Where the value starts in the message.</param>
internal readonly record struct Found(
    int Column, int Rank, JsonTokenType Kind, int Start, int Length, Range Key, int Token);

/// <summary>
/// The wanted values of one message. Each element of an array of ticks is a scope, which also sees the values of
/// the scopes around it, wherever those stand in the text.
/// </summary>
internal sealed class FoundFields
{
    private readonly List<(int Parent, int Latest, bool HasChildren)> _scopes = [];
    private readonly List<(Found Value, int Earlier)> _values = [];
    private int _used;

    /// <summary>The values' text, unescaped.</summary>
    public byte[] Text { get; private set; } = new byte[256];

    public int Scopes => _scopes.Count;

    /// <summary>Starts a message, whose own scope is number 0.</summary>
    public void Clear()
    {
        _scopes.Clear();
        _values.Clear();
        _used = 0;
        _scopes.Add((-1, -1, false));
    }

    public int OpenScope(int parent)
    {
        CollectionsMarshal.AsSpan(_scopes)[parent].HasChildren = true;
        _scopes.Add((parent, -1, false));
        return _scopes.Count - 1;
    }

    public bool HasChildren(int scope) => _scopes[scope].HasChildren;

    /// <summary>
    /// Keeps the reader's value. For an object or array it keeps a sign that is no number, time or symbol.
    /// </summary>
    public void Add(int scope, int column, int rank, Range key, in Utf8JsonReader reader)
    {
        var text = reader.TokenType switch
        {
            JsonTokenType.StartObject => "{…}"u8,
            JsonTokenType.StartArray => "[…]"u8,
            _ => reader.ValueSpan,
        };
        if (_used + text.Length > Text.Length)
        {
            var larger = new byte[2 * (_used + text.Length)];
            Text.CopyTo(larger, 0);
            Text = larger;
        }

        text.CopyTo(Text.AsSpan(_used));
        var length = reader.ValueIsEscaped ? reader.CopyString(Text.AsSpan(_used)) : text.Length;
        var found = new Found(column, rank, reader.TokenType, _used, length, key, (int)reader.TokenStartIndex);
        _used += length;

        var values = CollectionsMarshal.AsSpan(_values);
        ref var latest = ref CollectionsMarshal.AsSpan(_scopes)[scope].Latest;
        for (var index = latest; index >= 0; index = values[index].Earlier)
        {
            if (values[index].Value.Column == column)
            {
                values[index].Value = rank <= values[index].Value.Rank ? found : values[index].Value;
                return;
            }
        }

        _values.Add((found, latest));
        latest = _values.Count - 1;
    }

    /// <summary>Fills each column with the nearest value that the scope sees.</summary>
    /// <returns>How many scopes outwards the nearest of the marked columns was found, or −1.</returns>
    public int Gather(int scope, Span<Found> columns, ReadOnlySpan<bool> marked)
    {
        columns.Clear();
        var values = CollectionsMarshal.AsSpan(_values);
        var nearest = -1;
        for (var distance = 0; scope >= 0; scope = _scopes[scope].Parent, distance++)
        {
            for (var index = _scopes[scope].Latest; index >= 0; index = values[index].Earlier)
            {
                ref var value = ref values[index].Value;
                if (columns[value.Column].Kind == JsonTokenType.None)
                {
                    columns[value.Column] = value;
                    nearest = nearest < 0 && marked[value.Column] ? distance : nearest;
                }
            }
        }

        return nearest;
    }
}
