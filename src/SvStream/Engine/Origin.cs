namespace SvStream.Engine;

/// <summary>Where an input came from: a line of a file, or an offset in a partition.</summary>
/// <param name="Partition">The Kafka partition, or null for a file.</param>
/// <param name="Position">The offset in the partition, or the line's number from 1.</param>
internal readonly record struct Origin(int? Partition, long Position)
{
    public static Origin Line(long line) => new(null, line);

    public override string ToString() =>
        Partition is { } partition ? $"partition {partition}, offset {Position}" : $"line {Position}";
}
