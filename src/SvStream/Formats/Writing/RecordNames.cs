using SvStream.Engine.Records;

namespace SvStream.Formats.Writing;

/// <summary>The published spelling of each enumerated value, shared by records, metrics and summaries.</summary>
internal static class RecordNames
{
    private static readonly (BarMarks Mark, string Name)[] Marks =
    [
        .. Enum.GetValues<BarMarks>()
            .Where(mark => mark != BarMarks.None)
            .Select(mark => (mark, Spelling<BarMarks>.Names[mark])),
    ];

    /// <summary>The value in lower case with hyphens, such as <c>bad-price</c>.</summary>
    public static string Of<T>(T value)
        where T : struct, Enum => Spelling<T>.Names[value];

    /// <summary>The name of each mark that is set.</summary>
    public static IEnumerable<string> Each(BarMarks marks) =>
        marks == BarMarks.None ? [] : Marks.Where(each => marks.HasFlag(each.Mark)).Select(each => each.Name);

    private static class Spelling<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> Names = Enum.GetValues<T>().ToDictionary(
            value => value,
            value => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()));
    }
}
