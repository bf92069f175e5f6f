using System.Globalization;
using System.Text;

namespace SvStream.Commands;

internal static class Printable
{
    /// <summary>Spells out what would break a line, steer a terminal or reverse the text around it.</summary>
    public static string Line(string text)
    {
        var line = new StringBuilder(text.Length);
        foreach (var character in text)
        {
            if (char.IsControl(character)
                || character is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069'))
            {
                line.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:x4}");
            }
            else
            {
                line.Append(character);
            }
        }

        return line.ToString();
    }
}
