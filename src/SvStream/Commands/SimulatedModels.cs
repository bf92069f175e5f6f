using SvFilter;
using SvStream.Engine.Baskets;
using SvStream.Settings;

namespace SvStream.Commands;

/// <summary>The flags with which <c>simulate</c> gives each symbol a model.</summary>
internal static class SimulatedModels
{
    private const string DefaultSymbol = "SIM";

    public static readonly Setting<string> Name = new("model", "t+leverage", ParseName,
        $"Parts joined by +, from {string.Join(", ", ModelParts.Names)}; or a joint model such as msv-cc.")
    { Flag = "--model", Placeholder = "MODEL" };

    public static readonly ListSetting<IReadOnlyList<(string Name, double Value)>> Values = new(
        "set",
        Parse.List(ParseValue),
        "Values of parameters. The others are typical of a stock, with mu for a volatility of 1% a day.")
    {
        Flag = "--set",
        Placeholder = "NAME=VALUE,…",
    };

    public static readonly Setting<string?> Fits = new("parameters", null, Parse.Text,
        "A result of fit --format json, in place of --model. The fits of several symbols give those symbols.")
    { Flag = "--parameters", Placeholder = "FILE" };

    public static IEnumerable<Setting> Flags => [Name, Values, Fits];

    /// <param name="run">The run.</param>
    /// <param name="symbols">The symbols that the user named, or null.</param>
    /// <param name="bar">The length of a bar.</param>
    public static IReadOnlyList<(string Symbol, Model Model)> Read(
        Invocation run,
        IReadOnlyList<string>? symbols,
        TimeSpan bar)
    {
        if (run.Get(Fits) is not { } path)
        {
            var model = WithValues(run, Typical(ModelParts.Parse(run.Get(Name)), bar));
            return [.. (symbols ?? [DefaultSymbol]).Select(symbol => (symbol, model))];
        }

        var fits = run.Settings.IsGiven(Name)
            ? throw new UsageException("give --model or --parameters, not both")
            : ParameterFile.Read(path);
        Model FitOf(string symbol) => fits.For(symbol) ?? throw new UsageException($"{path} has no fit for {symbol}");
        return
        [
            .. (symbols ?? fits.Symbols.DefaultIfEmpty(DefaultSymbol)).Select(symbol =>
                (symbol, WithValues(run, FitOf(symbol)))),
        ];
    }

    private static Model Typical(ModelParts parts, TimeSpan bar)
    {
        var variance = 0.01 * 0.01 * bar.TotalDays;
        return new Model(parts, [.. parts.ParameterNames.Select(name => name switch
        {
            "mu" => Math.Log(variance),
            "phi" => 0.98,
            "sigma" => 0.15,
            "nu" => 8,
            "lambda" => -0.1,
            "rho" => -0.4,
            "muV" => 1000 / variance,
            "sigmaV" => 200 / Math.Sqrt(variance),
            "rangeScale" => 0.8,
            "rangeShape" => 2,
            _ => 0,
        })]);
    }

    private static Model WithValues(Invocation run, Model model)
    {
        try
        {
            return run.Get(Values)
                .SelectMany(values => values)
                .Aggregate(model, (so, next) => so.With(next.Name, next.Value));
        }
        catch (ArgumentException error)
        {
            throw new UsageException($"--set: {error.Message}", error);
        }
    }

    private static string ParseName(string text) =>
        ModelOptions.IsJoint(text) ? JointModels.NameOf(JointModels.Parse(text)) : ModelParts.Parse(text).ToString();

    private static (string Name, double Value) ParseValue(string text) => text.Split('=', 2) is [var name, var value]
        ? (name.Trim(), Parse.Number()(value))
        : throw new FormatException("expected name=value, as in phi=0.95");
}
