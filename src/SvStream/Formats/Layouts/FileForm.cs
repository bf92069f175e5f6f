using SvStream.Formats.Mapping;

namespace SvStream.Formats.Layouts;

/// <summary>How a file is cut into rows, and what their cells mean.</summary>
/// <param name="Name">Such as "comma-separated" or "JSON Lines".</param>
/// <param name="Layout">The meaning of the cells.</param>
/// <param name="OpenRows">Starts again at the first row.</param>
internal sealed record FileForm(string Name, Layout Layout, Func<IRows> OpenRows)
{
    /// <summary>Whether the form is usual where 1.234 means more than a thousand.</summary>
    public bool SuggestsDecimalComma { get; init; }
}
