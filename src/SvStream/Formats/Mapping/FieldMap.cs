using SvStream.Formats.Values;
using SvStream.Formats.Writing;

namespace SvStream.Formats.Mapping;

/// <summary>
/// The fields that the user names for some roles: header names, positions from 1, or dotted JSON paths.
/// </summary>
internal sealed class FieldMap
{
    /// <summary>In place of a field, keeps a role from being recognised.</summary>
    public const string None = "none";

    private static readonly Role[] Roles = [.. Enum.GetValues<Role>().Where(role => role <= Role.Size)];

    private readonly Dictionary<Role, string> _fields;

    private FieldMap(Dictionary<Role, string> fields) => _fields = fields;

    public static FieldMap Empty { get; } = new([]);

    /// <summary>Whether the user says where the price is, so that no other field is taken for it.</summary>
    public bool NamesPrice => this[Role.Price] is not null || this[Role.Bid] is not null;

    /// <summary>The role's field, or null if it has none.</summary>
    public string? this[Role role] => _fields.GetValueOrDefault(role) is { } field and not None ? field : null;

    /// <summary>Reads <c>role=field,…</c>.</summary>
    /// <exception cref="FormatException">The text is not of that form.</exception>
    public static FieldMap Parse(string text)
    {
        var fields = new Dictionary<Role, string>();
        foreach (var pair in text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (pair.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, { Length: > 0 } field])
            {
                throw new FormatException($"{CellText.Quote(pair)} is not role=field, as in time=1,price=Close");
            }

            if (!fields.TryAdd(RoleOf(name), field))
            {
                throw new FormatException($"the role {name} is given twice");
            }
        }

        var map = new FieldMap(fields);
        return (map[Role.Bid] is null) == (map[Role.Ask] is null)
            ? map
            : throw new FormatException("bid and ask go together; to follow one side alone, map it as the price");
    }

    /// <summary>The roles of both maps. Where both name a role, the later one counts.</summary>
    public FieldMap With(FieldMap later) => new(later._fields.UnionBy(_fields, pair => pair.Key).ToDictionary());

    /// <summary>This map and one more role, unless its field is null.</summary>
    public FieldMap With(Role role, string? field) =>
        field is null ? this : With(new FieldMap(new() { [role] = field }));

    /// <summary>Whether the role is left to be recognised by name.</summary>
    public bool Leaves(Role role) => role switch
    {
        Role.Date => !_fields.ContainsKey(Role.Time),
        Role.Price or Role.Adjusted => !NamesPrice && !_fields.ContainsKey(Role.Price),
        Role.Bid or Role.Ask => !NamesPrice && !_fields.ContainsKey(role),
        _ => !_fields.ContainsKey(role),
    };

    public override string ToString() =>
        string.Join(',', _fields.Select(pair => $"{RecordNames.Of(pair.Key)}={pair.Value}"));

    private static Role RoleOf(string name)
    {
        var index = Array.FindIndex(Roles, role =>
            name.Equals(RecordNames.Of(role), StringComparison.OrdinalIgnoreCase));
        var hint = FieldNames.Recognise(name, returns: false)?.Role switch
        {
            Role.Price or Role.Adjusted => " (a close is the price)",
            Role.Time or Role.Date => " (a date is the time)",
            Role.Size => " (a volume is the size)",
            _ => "",
        };
        return index >= 0
            ? Roles[index]
            : throw new FormatException(
                $"{CellText.Quote(name)} is not a role{hint}; "
                + $"the roles are {string.Join(", ", Roles.Select(RecordNames.Of))}");
    }
}
