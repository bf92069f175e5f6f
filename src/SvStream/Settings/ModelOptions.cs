using SvCalibrator;
using SvFilter;
using SvStream.Engine.Baskets;
using SvStream.Engine.Settings;

namespace SvStream.Settings;

/// <summary>The settings that say which model a symbol follows, and how it is fitted and filtered.</summary>
internal static class ModelOptions
{
    public const string Auto = "auto";

    /// <summary>All the parts that <see cref="Auto"/> may choose.</summary>
    public static readonly ModelParts Fullest = ModelParts.Parse("t+leverage+range");

    private static readonly ModelParts[] Descending = [Fullest, ModelParts.Parse("t"), ModelParts.Parse("normal")];

    /// <summary>Each is <see cref="Auto"/>, canonically spelt parts, or a name that starts with <c>msv</c>.</summary>
    public static readonly Setting<IReadOnlyList<string>> Models = new("model", [Auto], Parse.List(ParseModel),
        $"Parts joined by +, such as t+leverage ({string.Join(", ", ModelParts.Names)}), or auto to choose them from "
        + "the symbol's history. fit compares a list, such as normal,t. fit and backtest also take a joint model of "
        + "several symbols, such as msv-cc.")
    { Flag = "--model", Placeholder = "MODEL", BySymbol = true };

    public static readonly Setting<FitMethod> Method = new("method", FitMethod.Laplace, Parse.Choice<FitMethod>,
        "The estimator: laplace (joint), sml, grid, sequential, qml, qml1, qml2, or for fit alone mcmc.")
    { Flag = "--method", Placeholder = "METHOD", BySymbol = true };

    public static readonly Setting<FilterKind> Filter = new("filter", FilterKind.Laplace, Parse.Choice<FilterKind>,
        "The filter: laplace (skew-corrected), laplace-mode (as published), kalman or grid.")
    { Flag = "--filter", Placeholder = "FILTER", BySymbol = true };

    /// <summary>The file is read only by the commands that use it, as <c>fit</c> may be about to write it.</summary>
    public static readonly Setting<string?> Parameters = new("parameters", null, Parse.Text,
        "Use this result of fit --format json as it is: no calibration, warm-up or time-of-day profile.")
    { Flag = "--parameters", Placeholder = "FILE", BySymbol = true };

    public static IReadOnlyList<Setting> All { get; } = [Models, Method, Filter, Parameters];

    public static bool IsJoint(string model) => model.StartsWith("msv", StringComparison.Ordinal);

    /// <summary>The parts of a univariate model, after checking that the method can serve it; null for auto.</summary>
    public static ModelParts? PartsOf(string model, FitMethod method)
    {
        if (IsJoint(model))
        {
            throw new UsageException(
                $"{model} is a model of several symbols: give it to fit or backtest, or as --basket-model");
        }

        if (model == Auto)
        {
            // A method that sees only the size of each return leaves nothing to choose.
            var fullest = Descending.First(parts => Calibrator.Objection(parts, method) is null);
            return fullest == Fullest ? null : fullest;
        }

        var named = ModelParts.Parse(model);
        return Calibrator.Objection(named, method) is { } objection ? throw new UsageException(objection) : named;
    }

    /// <summary>Adds the model, method and filter of a running symbol.</summary>
    public static SymbolSettings Apply(SettingValues values, SymbolSettings settings)
    {
        if (values.Get(Models) is not [var model])
        {
            throw new UsageException("only fit compares several models; give --model one");
        }

        var method = MethodOf(values);
        if (method == FitMethod.Mcmc)
        {
            throw new UsageException("--method mcmc is for fit alone; the stream can use laplace, the default");
        }

        var parts = PartsOf(model, method);
        return parts?.RegressorCount > 0
            ? throw new UsageException($"only fit reads regressors, so the stream cannot follow {parts}; use in-mean")
            : settings with { Model = parts, Method = method, Filter = values.Get(Filter) };
    }

    /// <summary>The method, after checking that it goes with the filter.</summary>
    public static FitMethod MethodOf(SettingValues values) =>
        values.Get(Method) == FitMethod.Sequential && values.Get(Filter) is FilterKind.Kalman or FilterKind.Grid
            ? throw new UsageException(
                "--method sequential takes --filter laplace or laplace-mode; for the others use --method qml or grid")
            : values.Get(Method);

    private static string ParseModel(string text)
    {
        var name = text.ToLowerInvariant();
        if (name == Auto || IsJoint(name))
        {
            return name == Auto ? name : JointModels.NameOf(JointModels.Parse(name));
        }

        string[] known = [.. ModelParts.Names, Auto];
        var stranger = name.Split('+').Select(part => part.Split(':')[0].Trim()).Except(known).FirstOrDefault();
        return stranger is not null && Spelling.Hint(stranger, known) is { Length: > 0 } hint
            ? throw new FormatException($"{stranger} is not a part of a model{hint}")
            : ModelParts.Parse(name).ToString();
    }
}
