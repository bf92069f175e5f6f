namespace SvStream.Settings;

internal static class Spelling
{
    /// <summary>"; did you mean x?" for the known word nearest to a wrong one, or nothing if none is near.</summary>
    public static string Hint(string word, IEnumerable<string> known) =>
        Nearest(word, known) is { } nearest ? $"; did you mean {nearest}?" : "";

    public static string? Nearest(string word, IEnumerable<string> known)
    {
        const int Longest = 100;
        var wrong = Letters(word[..Math.Min(word.Length, Longest)]);
        var allowed = Math.Clamp(wrong.Length / 3, 1, 3);
        return known.Select(candidate => (candidate, letters: Letters(candidate)))
            .Select(each => (each.candidate, each.letters, distance: Distance(wrong, each.letters)))
            .Where(each => each.distance <= allowed || (wrong.Length >= 3 && IsEnd(wrong, each.letters)))
            .OrderBy(each => each.distance)
            .Select(each => each.candidate)
            .FirstOrDefault();
    }

    private static bool IsEnd(string part, string whole) =>
        whole.StartsWith(part, StringComparison.Ordinal) || whole.EndsWith(part, StringComparison.Ordinal);

    private static string Letters(string word) => string.Concat(word.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The edit distance, in which swapping two neighbours is one edit.</summary>
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                var replace = edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(replace, 1 + Math.Min(edits[i - 1, j], edits[i, j - 1]));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
