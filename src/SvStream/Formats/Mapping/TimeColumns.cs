namespace SvStream.Formats.Mapping;

/// <summary>The columns that together give a row's time: none, one, a date and a time of day, or more parts.</summary>
/// <param name="columns">The parts, in the order in which they are joined.</param>
/// <param name="clockDigits">The width of a time of day such as 093000, which may have lost its leading zeros.</param>
/// <param name="lastMayBeWhole">Whether the last part stands alone unless it is just a time of day.</param>
internal sealed class TimeColumns(int[] columns, int clockDigits = 0, bool lastMayBeWhole = false)
{
    private readonly byte[] _joined = new byte[128];

    public IReadOnlyList<int> Columns => columns;

    /// <summary>The time's text, which lasts until the next call.</summary>
    public ReadOnlySpan<byte> Read(Row row) => columns.Length switch
    {
        0 => default,
        1 => row[columns[0]],
        _ => Join(row),
    };

    private ReadOnlySpan<byte> Join(Row row)
    {
        var last = row[columns[^1]];
        if (lastMayBeWhole && !last.IsEmpty && (row[columns[0]].IsEmpty || last.IndexOf((byte)':') is not (1 or 2)))
        {
            return last;
        }

        var length = 0;
        foreach (var column in columns)
        {
            var part = row[column];
            var isLast = column == columns[^1];

            // A date that has been through a database or a spreadsheet may have gained a midnight.
            part = !last.IsEmpty && (part.EndsWith(" 00:00:00"u8) || part.EndsWith("T00:00:00"u8)) ? part[..^9] : part;
            var zeros = isLast && !part.IsEmpty ? Math.Max(0, clockDigits - part.Length) : 0;
            if (length + zeros + part.Length >= _joined.Length)
            {
                return part;
            }

            _joined.AsSpan(length, zeros).Fill((byte)'0');
            part.CopyTo(_joined.AsSpan(length + zeros));
            length += zeros + part.Length;
            _joined[length++] = (byte)' ';
        }

        return _joined.AsSpan(0, length).Trim((byte)' ');
    }
}
