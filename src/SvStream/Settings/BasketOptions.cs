using SvFilter.Multivariate;
using SvStream.Engine.Baskets;
using SvStream.Engine.Settings;

namespace SvStream.Settings;

/// <summary>The settings behind <see cref="BasketSettings"/>.</summary>
internal static class BasketOptions
{
    private static readonly BasketSettings Defaults = new("", []);

    public static readonly ListSetting<(string Name, IReadOnlyList<string> Values)> Baskets = new(
        "baskets",
        Named(Parse.Text, "name=A,B,C"),
        "Also filter these symbols jointly, and publish their covariance. Repeat it for more baskets.")
    { Flag = "--basket", Placeholder = "NAME=A,B,C" };

    private static readonly ListSetting<(string? Name, MsvKind Kind)> Model = new("basketModel", ParseModel,
        $"The model of every basket, or as name=model of one: {string.Join(", ", JointModels.Names)}.")
    { Flag = "--basket-model", Placeholder = "MODEL", DefaultText = JointModels.NameOf(Defaults.Model) };

    private static readonly ListSetting<(string Name, IReadOnlyList<double> Values)> Weights = new(
        "basketWeights",
        Named(Parse.Number(-1e12, 1e12), "name=0.5,0.3,0.2"),
        "A portfolio of a basket's symbols, in their order, whose volatility and value at risk are published too.")
    { Flag = "--basket-weights", Placeholder = "NAME=W,W,W" };

    public static readonly Setting<int?> Memory = new("basketMemory", Defaults.Memory, Parse.Or("off", Parse.Whole(10)),
        "Let a basket's correlation follow about this many of the latest bars, where its model would keep it constant.")
    { Flag = "--basket-memory", Placeholder = "N", DefaultText = "off" };

    /// <summary>Only a live feed waits by the clock.</summary>
    public static readonly Setting<TimeSpan> Wait = new("basketWait", Defaults.Wait, ParseWait,
        "How long a basket's bar waits for a member that has stopped trading: at least this, and at most twice it.")
    { Flag = "--basket-wait", Placeholder = "SPAN" };

    public static IReadOnlyList<Setting> All { get; } = [Baskets, Model, Weights, Memory];

    /// <summary>Checks the settings, and gives each basket's.</summary>
    /// <param name="values">The run's settings.</param>
    /// <param name="settingsFor">Each symbol's settings.</param>
    /// <param name="fallback">The baskets to follow if the settings name none.</param>
    public static IReadOnlyList<BasketSettings> Read(
        SettingValues values, Func<string, SymbolSettings> settingsFor, params IReadOnlyList<BasketSettings> fallback)
    {
        var named = values.Get(Baskets).Select(basket => new BasketSettings(basket.Name, basket.Values)).ToList();
        var baskets = named.Count > 0 ? named : fallback;
        var names = baskets.Select(basket => basket.Name).ToList();
        if (Repeated(names) is { } twice)
        {
            throw new UsageException($"two baskets are named {twice}");
        }

        var mentioned =
            values.Get(Model).Select(each => each.Name).Concat(values.Get(Weights).Select(each => each.Name));
        if (mentioned.OfType<string>().Except(names).FirstOrDefault() is { } stranger)
        {
            throw new UsageException($"there is no --basket named {stranger}{Spelling.Hint(stranger, names)}");
        }

        var path = values.Get(ModelOptions.Parameters);
        var given = path is null ? [] : ParameterFile.Read(path).Joint;
        if (given.FirstOrDefault(fit => !baskets.Any(basket => fit.Serves(basket.Symbols))) is { } unused)
        {
            var symbols = unused.Symbols is null ? $"{unused.Model.Series} symbols" : string.Join(',', unused.Symbols);
            throw new UsageException(
                $"{path} holds a joint fit of {symbols}, but no --basket has just those, in order");
        }

        MsvModel? Given(BasketSettings basket) => given.LastOrDefault(fit => fit.Serves(basket.Symbols))?.Model;
        return [.. baskets.Select(basket => Complete(basket, values, settingsFor, Given(basket)))];
    }

    private static BasketSettings Complete(
        BasketSettings basket, SettingValues values, Func<string, SymbolSettings> settingsFor, MsvModel? given)
    {
        var models = values.Get(Model).Where(each => each.Name is null || each.Name == basket.Name);
        basket = basket with
        {
            Model = given?.Kind
                ?? models.OrderBy(each => each.Name is not null).Select(each => each.Kind).LastOrDefault(basket.Model),
            Parameters = given,
            Weights = values.Get(Weights).LastOrDefault(each => each.Name == basket.Name).Values ?? basket.Weights,
            Bar = settingsFor(basket.Symbols[0]).Bar,
            Returns = settingsFor(basket.Symbols[0]).Returns,
            Window = values.Get(EngineOptions.Window),
            RefitEvery = values.Get(EngineOptions.RefitEvery),
            Memory = values.Get(Memory),
            Wait = values.Get(Wait),
        };
        return Objection(basket, values, settingsFor) is { } objection
            ? throw new UsageException($"the basket {basket.Name} {objection}")
            : basket;
    }

    private static string? Objection(
        BasketSettings basket, SettingValues values, Func<string, SymbolSettings> settingsFor)
    {
        var (symbols, limits, kept) = (basket.Symbols, LimitOptions.Read(values), values.Get(InputOptions.Symbols));
        var daily = basket.Bar.Length.TotalDays >= 1;
        bool Differs(string symbol) => settingsFor(symbol).Bar != basket.Bar
            || (daily && settingsFor(symbol).TimeZone.Id != settingsFor(symbols[0]).TimeZone.Id);
        return symbols.Count switch
        {
            < 2 => "needs at least two symbols",
            var count when count > limits.Basket =>
                $"has {count} symbols, past the limit of {limits.Basket} (limits.basket)",
            _ when basket.Name.Length > limits.SymbolLength => "has a name past limits.symbolLength",
            _ when Repeated(symbols) is { } twice => $"names {twice} twice",
            > 2 when basket.Model == MsvKind.DynamicCorrelation => "has more than the two symbols that msv-dc allows",
            var count when basket.Weights?.Count is { } weights && weights != count =>
                $"has {count} symbols but {weights} weights",
            _ when symbols.FirstOrDefault(Differs) is { } odd =>
                $"needs bars that end together, but {odd} has another bar or time zone than {symbols[0]}",
            _ when kept.Count > 0 && symbols.Except(kept).FirstOrDefault() is { } absent =>
                $"needs {absent}, which --symbols leaves out",
            _ => null,
        };
    }

    private static string? Repeated(IEnumerable<string> names) =>
        names.CountBy(name => name).FirstOrDefault(pair => pair.Value > 1).Key;

    private static Func<string, (string, IReadOnlyList<T>)> Named<T>(Func<string, T> parse, string example) => text =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, { Length: > 0 } list]
            ? (name, Parse.List(parse)(list))
            : throw new FormatException($"expected {example}");

    private static (string?, MsvKind) ParseModel(string text) => text.Split('=', 2) is [var name, var model]
        ? (name, JointModels.Parse(model))
        : (null, JointModels.Parse(text));

    private static TimeSpan ParseWait(string text) => Parse.Duration(text) is { TotalSeconds: >= 1 } wait
        ? wait
        : throw new FormatException("expected 1s or more");
}
