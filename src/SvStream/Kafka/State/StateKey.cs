using System.Globalization;

namespace SvStream.Kafka.State;

/// <summary>The key of a record in the state topic, such as <c>ticks/3/9f0c51d2a47be611/0/ACME</c>.</summary>
/// <remarks>
/// No key is written twice, except to delete it. So an owner that was paused and has been replaced cannot overwrite
/// its successor's state, however late its writes land and whenever the topic is compacted.
/// </remarks>
/// <param name="Feed">The name of the input.</param>
/// <param name="Partition">The input's partition.</param>
/// <param name="Chain">A random number that a whole state shares with the patches that follow it.</param>
/// <param name="Index">The record's place in its chain, from 0.</param>
/// <param name="Name">The symbol or basket.</param>
internal readonly record struct StateKey(string Feed, int Partition, long Chain, int Index, string Name)
{
    public static StateKey? Parse(string text) =>
        text.Split('/', 5) is [var feed, var partitionText, var chainText, var indexText, var name]
        && int.TryParse(partitionText, NumberStyles.None, CultureInfo.InvariantCulture, out var partition)
        && long.TryParse(chainText, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var chain)
        && int.TryParse(indexText, NumberStyles.None, CultureInfo.InvariantCulture, out var index)
            ? new StateKey(feed, partition, chain, index, name)
            : null;

    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Feed}/{Partition}/{Chain:x16}/{Index}/{Name}");
}
