using System.Text.RegularExpressions;

namespace SvStream.Settings;

/// <summary>Reads the SVSTREAM_* variables of the environment.</summary>
internal static partial class Variables
{
    public static Dictionary<Setting, object?> Read(
        IReadOnlyDictionary<string, string> variables,
        IReadOnlyList<Setting> table)
    {
        var values = new Dictionary<Setting, object?>();
        foreach (var (name, text) in variables.OrderBy(variable => variable.Key, StringComparer.Ordinal))
        {
            // Compose passes on a variable that is not set as an empty one.
            if (!name.StartsWith(Setting.VariablePrefix, StringComparison.Ordinal) || text.Length == 0)
            {
                continue;
            }

            if (table.FirstOrDefault(setting => setting.Variable == name) is { } setting)
            {
                var words = text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
                Add(setting, setting.Repeats ? words : [text]);
            }
            else if (InjectedByKubernetes().IsMatch(name))
            {
                continue;
            }
            else if (table.OfType<PairsSetting>().FirstOrDefault(IsPairOf) is { } pairs)
            {
                Add(pairs, [$"{PairName(name[(pairs.Variable.Length + 1)..])}={text}"]);
            }
            else
            {
                throw new UsageException($"the variable {name} is not a setting{Hint(name, table)}");
            }

            bool IsPairOf(Setting pairs) => name.StartsWith($"{pairs.Variable}_", StringComparison.Ordinal);

            void Add(Setting setting, string[] texts)
            {
                var value = setting.Read(texts, name);
                values[setting] = values.TryGetValue(setting, out var earlier) ? setting.Merge(earlier, value) : value;
            }
        }

        return values;
    }

    /// <summary>As in Kafka's own images, one underscore stands for a dot and two for an underscore.</summary>
    private static string PairName(string suffix) =>
        string.Join('_', suffix.ToLowerInvariant().Split("__").Select(part => part.Replace('_', '.')));

    // The shared prefix would make every name seem near every other.
    private static string Hint(string name, IReadOnlyList<Setting> table)
    {
        var prefix = Setting.VariablePrefix;
        var nearest =
            Spelling.Nearest(name[prefix.Length..], table.Select(setting => setting.Variable[prefix.Length..]));
        return nearest is null ? "" : $"; did you mean {prefix}{nearest}?";
    }

    // What every pod gets for each Service whose name starts with "svstream".
    [GeneratedRegex(@"_(SERVICE_HOST|SERVICE_PORT(_\w+)?|PORT|PORT_\d+_(TCP|UDP|SCTP)(_(PROTO|PORT|ADDR))?)$")]
    private static partial Regex InjectedByKubernetes();
}
