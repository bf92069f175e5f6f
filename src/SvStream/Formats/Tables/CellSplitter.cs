using System.Numerics;
using System.Runtime.Intrinsics;
using SvStream.Formats.Mapping;

namespace SvStream.Formats.Tables;

/// <summary>What parts a table's cells.</summary>
internal enum Delimiter : byte
{
    /// <summary>Each line is one cell.</summary>
    None = (byte)'\n',
    Tab = (byte)'\t',
    Semicolon = (byte)';',
    Pipe = (byte)'|',
    Comma = (byte)',',

    /// <summary>Any run of spaces and tabs.</summary>
    Space = (byte)' ',
}

/// <summary>Splits a line into cells, with quotes as in RFC 4180.</summary>
/// <remarks>
/// CSV libraries find the ends of rows themselves. One stray quote or endless line then costs the rest of the file,
/// and a slow pipe waits until their buffer is full.
/// </remarks>
internal sealed class CellSplitter(Delimiter delimiter)
{
    private byte[] _unquoted = new byte[256];

    /// <returns>False if the line ends inside quotes.</returns>
    public bool Split(byte[] buffer, int start, int length, Row row)
    {
        var end = start + length;
        if (delimiter == Delimiter.Space || end + Vector128<byte>.Count > buffer.Length)
        {
            return SplitByteByByte(buffer.AsSpan(start, length), row);
        }

        row.Clear(buffer);
        var cell = start;
        for (var at = start; at < end; at += Vector128<byte>.Count)
        {
            var bytes = Vector128.Create(buffer.AsSpan(at, Vector128<byte>.Count));
            var inLine = (1u << Math.Min(end - at, Vector128<byte>.Count)) - 1;
            if ((Where(bytes, (byte)'"') & inLine) != 0)
            {
                return SplitByteByByte(buffer.AsSpan(start, length), row);
            }

            for (var found = Where(bytes, (byte)delimiter) & inLine; found != 0; found &= found - 1)
            {
                var next = at + BitOperations.TrailingZeroCount(found);
                row.Add(cell, next - cell);
                cell = next + 1;
            }
        }

        row.Add(cell, end - cell);
        return true;
    }

    private static uint Where(Vector128<byte> bytes, byte value) =>
        Vector128.Equals(bytes, Vector128.Create(value)).ExtractMostSignificantBits();

    private bool SplitByteByByte(ReadOnlySpan<byte> line, Row row)
    {
        if (_unquoted.Length < line.Length)
        {
            _unquoted = new byte[Math.Min(2L * line.Length, Array.MaxLength)];
        }

        row.Clear(_unquoted);
        var bySpace = delimiter == Delimiter.Space;
        line = bySpace ? line.Trim(" \t"u8) : line;
        var (cell, length, isBlank, inQuotes) = (0, 0, true, false);
        for (var index = 0; index < line.Length; index++)
        {
            var next = line[index];
            if (next == '"' && inQuotes && line[(index + 1)..].StartsWith((byte)'"'))
            {
                _unquoted[length++] = line[index++];
            }
            else if (next == '=' && isBlank && line[(index + 1)..].StartsWith((byte)'"'))
            {
                // Some exports write ="0123" to keep a spreadsheet from changing the cell.
                continue;
            }
            else if (next == '"' && (inQuotes || isBlank))
            {
                (inQuotes, isBlank) = (!inQuotes, false);
            }
            else if (inQuotes || !(next == (byte)delimiter || (bySpace && next == '\t')))
            {
                _unquoted[length++] = next;
                isBlank &= next is (byte)' ' or (byte)'\t';
            }
            else if (!(bySpace && isBlank))
            {
                row.Add(cell, length - cell);
                (cell, isBlank) = (length, true);
            }
        }

        row.Add(cell, length - cell);
        return !inQuotes;
    }
}
