using System.Globalization;
using System.Text;

namespace SvStream.Formats.Json;

/// <summary>Dotted paths as a tree: which column each wanted place of a JSON message goes to.</summary>
/// <remarks>
/// A step is a key, a position from 1, or <c>*</c> for each element. A key steps through an array by itself.
/// </remarks>
internal sealed class FieldPaths
{
    private readonly List<(byte[] Key, FieldPaths Next)> _keys = [];
    private readonly Dictionary<int, FieldPaths> _positions = [];

    /// <summary>The columns that take the value at this place.</summary>
    public int[] Columns { get; private set; } = [];

    /// <summary>The paths that go on from each element of an array at this place.</summary>
    public FieldPaths? Each { get; private set; }

    public bool HasKeys => _keys.Count > _positions.Count;

    public bool HasPositions => _positions.Count > 0;

    public void Add(string path, int column)
    {
        path.Split('.').Aggregate(this, (node, step) => node.Step(step)).Take(column);

        // A key may have dots of its own.
        if (path.Contains('.'))
        {
            Step(path).Take(column);
        }
    }

    /// <summary>Case counts: some exchanges have keys that differ by nothing else.</summary>
    public FieldPaths? At(ReadOnlySpan<byte> key)
    {
        foreach (var (known, next) in _keys)
        {
            if (key.SequenceEqual(known))
            {
                return next;
            }
        }

        return null;
    }

    public FieldPaths? At(int position) => _positions.GetValueOrDefault(position);

    private void Take(int column) => Columns = [.. Columns, column];

    private FieldPaths Step(string step)
    {
        if (step == "*")
        {
            return Each ??= new FieldPaths();
        }

        var key = Encoding.UTF8.GetBytes(step);
        if (At(key) is not { } next)
        {
            _keys.Add((key, next = new FieldPaths()));
            if (int.TryParse(step, NumberStyles.None, CultureInfo.InvariantCulture, out var position))
            {
                _positions[position] = next;
            }
        }

        return next;
    }
}
