using System.Diagnostics;
using SvCalibrator;
using SvFilter;
using SvStream.Engine.Fitting;
using SvStream.Settings;

namespace SvStream.Fits;

/// <summary>What the settings ask <c>fit</c> to do for one symbol. Making one checks them.</summary>
internal sealed class FitPlan
{
    private readonly SettingValues _values;
    private readonly FitOptions _options;
    private readonly Model? _given;

    // Null stands for auto.
    private readonly ModelParts?[] _models;

    /// <param name="values">The symbol's settings.</param>
    /// <param name="given">A model to evaluate, in place of any estimate.</param>
    public FitPlan(SettingValues values, Model? given)
    {
        (_values, _given) = (values, given);
        _options = new FitOptions
        {
            Method = ModelOptions.MethodOf(values),
            Filter = values.Get(ModelOptions.Filter),
            Fixed = given?.ToDictionary()
                ?? Distinct(values.Get(FitFlags.Fix).SelectMany(pairs => pairs), FitFlags.Fix),
            Priors = Distinct(values.Get(FitFlags.Priors), FitFlags.Priors),
            Seed = values.Get(FitFlags.Seed),
            Draws = values.Get(FitFlags.Draws),
        };
        if (given is not null && (values.IsGiven(FitFlags.Fix) || _options.Method == FitMethod.Mcmc))
        {
            throw new UsageException("--parameters holds every parameter, so it goes with neither --fix nor mcmc");
        }

        if (_options.Priors.Count > 0 && _options.Method != FitMethod.Mcmc)
        {
            throw new UsageException("--prior needs --method mcmc, which also gives the posterior mode");
        }

        IEnumerable<string> names = given is null ? values.Get(ModelOptions.Models).Distinct() : [$"{given.Parts}"];
        _models = [.. names.Select(name => ModelOptions.PartsOf(name, _options.Method))];
        var parameters = _models.SelectMany(parts => WithRegressors(parts ?? ModelOptions.Fullest).ParameterNames)
            .Distinct()
            .ToList();
        CheckNames(_options.Fixed.Keys, parameters, FitFlags.Fix);
        CheckNames(_options.Priors.Keys, [.. parameters, "sigma2"], FitFlags.Priors);
    }

    /// <exception cref="ArgumentException">The series cannot be fitted. The message says why.</exception>
    public FitResult[] Run(FitSeries series)
    {
        if (series.NeverMoves)
        {
            throw new ArgumentException("the price never moves, so there is no volatility to fit");
        }

        if (series.Observations.Length < Calibrator.FewestReturns)
        {
            throw new ArgumentException(
                $"a fit needs at least {Calibrator.FewestReturns} returns, and there are {series.Observations.Length}");
        }

        series = _values.Get(FitFlags.Demean) ? series.Demean() : series;
        series = _values.Get(FitFlags.Prewhiten) ? series.Prewhiten() : series;
        var models = _models.Select(parts => WithRegressors(parts ?? Choose(series))).Distinct();
        var results = models.Select(parts => Estimate(series, parts)).ToArray();
        return [.. results.Select(result => result with { LikelihoodRatios = [.. LikelihoodRatios(result, results)] })];
    }

    private static Dictionary<string, T> Distinct<T>(IEnumerable<KeyValuePair<string, T>> pairs, Setting flag) =>
        pairs.GroupBy(pair => pair.Key).ToDictionary(
            group => group.Key,
            group => group.Count() == 1
                ? group.First().Value
                : throw new UsageException($"{flag.Flag} names {group.Key} twice"));

    private static void CheckNames(IEnumerable<string> names, List<string> known, Setting flag)
    {
        if (names.Except(known).FirstOrDefault() is { } name)
        {
            throw new UsageException($"{flag.Flag}: the model has no parameter {name}, but {string.Join(", ", known)}");
        }
    }

    private ModelParts WithRegressors(ModelParts parts)
    {
        const int Most = 32;
        var count = _values.Get(FitFlags.Regressors).Count;
        if (count > Most || (parts.RegressorCount != 0 && parts.RegressorCount != count))
        {
            throw new UsageException(count > Most
                ? $"--regressors takes at most {Most} columns"
                : $"the model {parts} needs {parts.RegressorCount} columns in --regressors, and has {count}");
        }

        return count == 0 ? parts : parts.WithRegressors(count);
    }

    /// <summary>The stream's choice, made by the fast default method.</summary>
    private ModelParts Choose(FitSeries series)
    {
        var chosen = ModelChoice.Rank(series.Observations, new() { StandardErrors = false })[0].Model.Parts;

        // A parameter that the user speaks of must not vanish with its part.
        var named = _options.Fixed.Keys.Concat(_options.Priors.Keys);
        return _models.Length == 1 && named.FirstOrDefault(IsDropped) is { } name
            ? throw new ArgumentException($"auto chose {chosen}, which has no {name}; name a model with --model")
            : chosen;

        bool IsDropped(string parameter) =>
            ModelOptions.Fullest.IndexOf(parameter) >= 0 && chosen.IndexOf(parameter) < 0;
    }

    /// <summary>Of several models, each takes the held values and the priors of the parameters that it has.</summary>
    private FitOptions OptionsFor(FitSeries series, ModelParts parts) => _options with
    {
        Fixed = _options.Fixed.Where(pair => parts.IndexOf(pair.Key) >= 0).ToDictionary(),
        Priors = _options.Priors.Where(pair => pair.Key == "sigma2" || parts.IndexOf(pair.Key) >= 0).ToDictionary(),
        Regressors = [.. series.Regressors.Values],
    };

    private FitResult Estimate(FitSeries series, ModelParts parts)
    {
        var options = OptionsFor(series, parts);
        var seconds = new double[_values.Get(FitFlags.Repeat)];
        Fit fit = null!;
        for (var turn = 0; turn < seconds.Length; turn++)
        {
            var started = Stopwatch.GetTimestamp();
            fit = Calibrator.Fit(series.Observations, parts, options);
            seconds[turn] = Stopwatch.GetElapsedTime(started).TotalSeconds;
        }

        return new FitResult(series, fit, MathNet.Numerics.Statistics.Statistics.Median(seconds))
        {
            Fixed = [.. parts.ParameterNames.Where(options.Fixed.ContainsKey)],
            LogScore = StatePaths.Filter(series, fit.Model, FilterKind.Laplace).Average(step => step.LogScore),
            Residuals = ResidualTests.Of(Diagnostics.Residuals(fit.Model, series.Observations, options.Regressors)),
        };
    }

    private IEnumerable<(string, TestResult)> LikelihoodRatios(FitResult result, FitResult[] all)
    {
        // The ratio has its chi-square law only between maxima of true likelihoods.
        if (_given is not null
            || _options.Method is FitMethod.Mcmc or FitMethod.Qml or FitMethod.Qml1 or FitMethod.Qml2)
        {
            return [];
        }

        var rivals = all.Where(other => other != result).Select(other => (Name: $"{other.Fit.Model.Parts}", other.Fit));
        if (result.Fixed.Count > 0)
        {
            var (series, model) = (result.Series, result.Fit.Model);
            var options = OptionsFor(series, model.Parts) with { Fixed = new Dictionary<string, double>() };
            rivals = rivals.Prepend(("free", Calibrator.Fit(series.Observations, model.Parts, options)));
        }

        return rivals.Where(rival => Diagnostics.Nests(result.Fit, rival.Fit))
            .Select(rival => (rival.Name, Diagnostics.LikelihoodRatio(result.Fit, rival.Fit)));
    }
}
