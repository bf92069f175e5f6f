using SvStream.Formats.Values;

namespace SvStream.Formats.Mapping;

/// <summary>
/// One <c>--where</c>: a field, named as in <see cref="FieldMap"/>, and the exact text that it must have.
/// </summary>
internal sealed record Condition(string Field, string Value)
{
    /// <exception cref="FormatException">The text is not <c>field=value</c>.</exception>
    public static Condition Parse(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } field, var value]
            ? new Condition(field, value)
            : throw new FormatException($"{CellText.Quote(text)} is not field=value, as in type=trade");

    public override string ToString() => $"{Field}={Value}";
}
