using System.Runtime.CompilerServices;
using System.Text;
using SvStream.Engine;
using SvStream.Engine.Records;
using SvStream.Formats.Values;

namespace SvStream.Formats.Mapping;

/// <summary>Why a row cannot be used.</summary>
internal sealed record Flaw(RejectReason Reason, string Message)
{
    public static Flaw Malformed(string message) => new(RejectReason.Malformed, message);

    public static Flaw TooLong(string what, int limit) =>
        new(RejectReason.Limit, $"the {what} is longer than the limit of {limit} bytes (limits.messageBytes)");
}

/// <summary>
/// A table's row, or one tick's fields from a JSON message, as cells of UTF-8. A source reuses its one row.
/// </summary>
internal sealed class Row : IOriginalText
{
    /// <summary>Enough bytes for the characters that a reject keeps.</summary>
    public const int KeptBytes = 4 * Reject.MaxTextLength;

    private (int Start, int Length)[] _cells = new (int, int)[16];
    private byte[] _buffer = [];
    private byte[] _source = [];
    private (int Start, int Length) _text;

    public int Count { get; private set; }

    public Origin Origin { get; set; }

    /// <summary>Set if the row could not even be taken apart.</summary>
    public Flaw? Flaw { get; set; }

    /// <summary>The start of the line or message as it arrived.</summary>
    public ReadOnlySpan<byte> Text => _source.AsSpan(_text.Start, Math.Min(_text.Length, KeptBytes));

    /// <summary>A cell without the spaces around it; empty for a column that the row lacks, or for −1.</summary>
    public ReadOnlySpan<byte> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if ((uint)column >= (uint)Count)
            {
                return default;
            }

            var (start, length) = _cells[column];
            var cell = new ReadOnlySpan<byte>(_buffer, start, length);

            // As signed bytes, both white space and all that is beyond ASCII are at most a space.
            return length == 0 || ((sbyte)cell[0] > ' ' && (sbyte)cell[^1] > ' ') ? cell : CellText.Trim(cell);
        }
    }

    public void SetText(byte[] source, int start, int length)
    {
        if (_source != source)
        {
            _source = source;
        }

        _text = (start, length);
    }

    /// <summary>Drops the cells. The next ones lie in this buffer.</summary>
    public void Clear(byte[] buffer)
    {
        if (_buffer != buffer)
        {
            _buffer = buffer;
        }

        Count = 0;
        Flaw = null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int start, int length)
    {
        if (Count == _cells.Length)
        {
            Array.Resize(ref _cells, 2 * Count);
        }

        _cells[Count++] = (start, length);
    }

    public string[] ToStrings() => [.. Enumerable.Range(0, Count).Select(column => CellText.Decode(this[column]))];

    public string ReadText() => Encoding.UTF8.GetString(Text);

    string IOriginalText.Read(in Input input) => ReadText();
}

/// <summary>The rows of a file, one at a time.</summary>
internal interface IRows
{
    /// <summary>The current row, which the next call of <see cref="MoveNext"/> overwrites.</summary>
    Row Row { get; }

    /// <summary>The lines of titles, comments and footers that were passed over so far.</summary>
    long Remarks { get; }

    bool MoveNext();
}
