using System.Text.Unicode;
using SvStream.Engine.Settings;
using SvStream.Formats.Values;

namespace SvStream.Formats.Mapping;

/// <summary>A symbol as a source spells it.</summary>
/// <param name="Name">Its one string.</param>
/// <param name="IsWanted">Whether <c>--symbols</c> keeps it.</param>
/// <param name="IsText">Whether it was valid UTF-8 without control characters.</param>
internal sealed record SymbolName(string Name, bool IsWanted, bool IsText);

/// <summary>Gives the same string for the same bytes, so that a tick allocates none. Its memory is bounded.</summary>
internal sealed class SymbolNames
{
    private const int RecentBits = 10;

    /// <summary>2⁶⁴ over the golden ratio, which spreads any bits into the top ones.</summary>
    private const ulong Golden = 0x9E3779B97F4A7C15;

    private readonly (ulong Word, SymbolName? Symbol)[] _recent = new (ulong, SymbolName?)[1 << RecentBits];
    private readonly Dictionary<byte[], SymbolName>.AlternateLookup<ReadOnlySpan<byte>> _known =
        new Dictionary<byte[], SymbolName>(new BytesComparer()).GetAlternateLookup<ReadOnlySpan<byte>>();

    private readonly HashSet<string> _wanted;
    private readonly Limits _limits;

    public SymbolNames(IEnumerable<string> wanted, Limits limits) => (_wanted, _limits) = ([.. wanted], limits);

    public SymbolName Of(ReadOnlySpan<byte> text)
    {
        if (text.Length >= sizeof(ulong))
        {
            return Find(text);
        }

        // Most symbols fit in a word with their length, and are then found in a fraction of a dictionary's time.
        var word = (ulong)text.Length;
        foreach (var part in text)
        {
            word = word << 8 | part;
        }

        ref var recent = ref _recent[word * Golden >> (64 - RecentBits)];
        if (recent.Word != word || recent.Symbol is null)
        {
            recent = (word, Find(text));
        }

        return recent.Symbol;
    }

    private SymbolName Find(ReadOnlySpan<byte> text) => _known.TryGetValue(text, out var known) ? known : Add(text);

    private SymbolName Add(ReadOnlySpan<byte> text)
    {
        var name = CellText.Decode(text);
        var isText = Utf8.IsValid(text) && !text.ContainsAnyInRange((byte)0, (byte)8);
        var symbol = new SymbolName(name, _wanted.Count == 0 || _wanted.Contains(name), isText);
        if (_known.Dictionary.Count > 2L * _limits.Symbols)
        {
            _known.Dictionary.Clear();
        }

        if (name.Length <= _limits.SymbolLength)
        {
            _known[text] = symbol;
        }

        return symbol;
    }

    private sealed class BytesComparer
        : IEqualityComparer<byte[]>,
            IAlternateEqualityComparer<ReadOnlySpan<byte>, byte[]>
    {
        /// <summary>Unknown to a sender, who could otherwise choose names that collide.</summary>
        private readonly ulong _seed = (ulong)Random.Shared.NextInt64();

        public bool Equals(byte[]? x, byte[]? y) => x.AsSpan().SequenceEqual(y);

        public bool Equals(ReadOnlySpan<byte> alternate, byte[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(byte[] obj) => GetHashCode(obj.AsSpan());

        public int GetHashCode(ReadOnlySpan<byte> alternate)
        {
            var hash = _seed;
            foreach (var part in alternate)
            {
                hash = (hash ^ part) * Golden;
            }

            return (int)(hash >> 32);
        }

        public byte[] Create(ReadOnlySpan<byte> alternate) => alternate.ToArray();
    }
}
