using System.Globalization;
using System.Text.RegularExpressions;
using SvStream.Engine.Settings;

namespace SvStream.Settings;

/// <summary>The settings behind <see cref="SymbolSettings"/>.</summary>
internal static partial class EngineOptions
{
    private static readonly SymbolSettings Defaults = new();

    /// <summary>Null stands for <c>auto</c>, which only the source can resolve.</summary>
    public static readonly Setting<BarSize?> Bar = new("bar", null, ParseBar,
        "The length of a bar, such as 10s, 1m, 1h or 1d; rows makes each row a bar; auto is rows for a file of bars, "
        + "and otherwise 1m.")
    { Flag = "--bar", Placeholder = "SPAN", BySymbol = true, DefaultText = "auto" };

    public static readonly Setting<TimeSpan> Grace = new("grace", Defaults.Grace, Parse.Duration,
        "How long a bar waits for late ticks.")
    { Flag = "--grace", Placeholder = "SPAN", BySymbol = true };

    public static readonly Setting<bool> Returns = new("returns", Defaults.Returns, Parse.Switch,
        "The values are returns, in any unit; results come in that unit.")
    { Flag = "--returns" };

    public static readonly Setting<TimeZoneInfo> TimeZone = new("timeZone", Defaults.TimeZone, Parse.Zone,
        "The IANA zone of times without an offset, of daily bars, of trading hours and of the time-of-day profile.")
    { Flag = "--time-zone", Placeholder = "ZONE", BySymbol = true };

    public static readonly Setting<int> Window = new("window", Defaults.Window, Parse.Whole(50),
        "Returns in a fit.")
    { Flag = "--window", Placeholder = "N", BySymbol = true };

    public static readonly Setting<int> RefitEvery = new("refitEvery", Defaults.RefitEvery, Parse.Whole(1),
        "Returns between fits.")
    { Flag = "--refit-every", Placeholder = "N", BySymbol = true };

    public static readonly Setting<IReadOnlyList<int>> Horizons = new("horizons", Defaults.Horizons,
        Parse.List(Parse.Whole(1)), "Bars ahead to forecast.")
    { Flag = "--horizons", Placeholder = "N,N", BySymbol = true };

    private static readonly Setting<TradingHours?> Hours = new("tradingHours", Defaults.TradingHours, ParseHours,
        "When the market trades, on its local clock, such as \"Mon-Fri 09:30-16:00\", or always; auto learns it.")
    { Flag = "--trading-hours", Placeholder = "HOURS", BySymbol = true, DefaultText = "auto" };

    private static readonly Setting<double?> PriceStep = new("priceStep", Defaults.PriceStep,
        Parse.Or("auto", Parse.Number(0)), "The least move of the price; 0 says that there is none; auto learns it.")
    { Flag = "--price-step", Placeholder = "STEP", BySymbol = true, DefaultText = "auto" };

    private static readonly Setting<double?> PeriodsPerYear = new("periodsPerYear", Defaults.PeriodsPerYear,
        Parse.Or("auto", Parse.Positive), "Bars in a year, for annualised figures; auto learns it.")
    { Flag = "--periods-per-year", Placeholder = "N", BySymbol = true, DefaultText = "auto" };

    private static readonly Setting<bool> Splits = new("splits", Defaults.Splits, Parse.Switch,
        "Whether a move by a whole ratio between trading days is taken for a split.")
    { BySymbol = true };

    private static readonly Setting<bool> ScreenOutliers = new("screenOutliers", Defaults.ScreenOutliers, Parse.Switch,
        "Whether a print that the next ticks refute is rejected as an outlier.")
    { BySymbol = true };

    private static readonly Setting<bool> TimeOfDay = new("timeOfDay", Defaults.TimeOfDay, Parse.Switch,
        "Whether intraday bars get a time-of-day profile.")
    { BySymbol = true };

    /// <summary>What turns ticks into returns.</summary>
    public static IReadOnlyList<Setting> Series { get; } =
        [Bar, Grace, Returns, TimeZone, Hours, PriceStep, Splits, ScreenOutliers];

    public static IReadOnlyList<Setting> All { get; } =
        [.. ModelOptions.All, .. Series, Window, RefitEvery, TimeOfDay, Horizons, PeriodsPerYear];

    /// <summary>
    /// Checks the settings, and gives each symbol's. Symbols without any of their own share one instance.
    /// </summary>
    /// <param name="values">The run's settings.</param>
    /// <param name="autoBar">What <c>--bar auto</c> stands for.</param>
    public static Func<string, SymbolSettings> Read(SettingValues values, BarSize autoBar)
    {
        var series = ReadSeries(values, autoBar);
        var files = values.OverriddenSymbols.Select(values.For).Prepend(values)
            .Select(each => each.Get(ModelOptions.Parameters)).OfType<string>().Distinct()
            .ToDictionary(path => path, ParameterFile.Read);
        var common = Complete(values, ReadOne(values, autoBar, ""), null);
        var special = values.OverriddenSymbols.Union(files.Values.SelectMany(file => file.Symbols))
            .ToDictionary(symbol => symbol, symbol => Complete(values.For(symbol), series(symbol), symbol));
        return symbol => special.GetValueOrDefault(symbol, common);

        SymbolSettings Complete(SettingValues own, SymbolSettings settings, string? symbol) =>
            ModelOptions.Apply(own, settings) with
            {
                Parameters = own.Get(ModelOptions.Parameters) is { } path ? files[path].For(symbol) : null,
            };
    }

    /// <summary>
    /// The same without the model, method, filter and parameters, for a command that reads those itself.
    /// </summary>
    public static Func<string, SymbolSettings> ReadSeries(SettingValues values, BarSize autoBar)
    {
        var common = ReadOne(values, autoBar, "");
        var overridden = values.OverriddenSymbols
            .ToDictionary(symbol => symbol, symbol => ReadOne(values.For(symbol), autoBar, $" for {symbol}"));
        return symbol => overridden.GetValueOrDefault(symbol, common);
    }

    private static SymbolSettings ReadOne(SettingValues values, BarSize autoBar, string whose)
    {
        var settings = new SymbolSettings
        {
            Bar = values.Get(Bar) ?? (values.Get(Returns) ? BarSize.Rows : autoBar),
            Grace = values.Get(Grace),
            Returns = values.Get(Returns),
            TimeZone = values.Get(TimeZone),
            Window = values.Get(Window),
            RefitEvery = values.Get(RefitEvery),
            Horizons = [.. values.Get(Horizons).Distinct()],
            TradingHours = values.Get(Hours),
            PriceStep = values.Get(PriceStep),
            PeriodsPerYear = values.Get(PeriodsPerYear),
            Splits = values.Get(Splits),
            ScreenOutliers = values.Get(ScreenOutliers),
            TimeOfDay = values.Get(TimeOfDay),
            Alerts = AlertOptions.Read(values),
        };
        Check(settings, LimitOptions.Read(values), whose);
        return settings;
    }

    private static void Check(SymbolSettings settings, Limits limits, string whose)
    {
        if (settings.Window > limits.Window)
        {
            throw new UsageException(
                $"a window of {settings.Window} returns{whose} is past the limit of {limits.Window} (limits.window)");
        }

        if (settings.Horizons.Max() is var horizon && horizon > limits.Horizon)
        {
            throw new UsageException(
                $"a horizon of {horizon} bars{whose} is past the limit of {limits.Horizon} (limits.horizon)");
        }

        if (settings.Returns && !settings.Bar.IsRows)
        {
            throw new UsageException($"with --returns each row is a bar, so --bar cannot be {settings.Bar}{whose}");
        }
    }

    private static BarSize? ParseBar(string text) => text switch
    {
        "auto" => null,
        "rows" => BarSize.Rows,
        [>= '0' and <= '9', ..] => new BarSize(Parse.Duration(text)),
        _ => throw new FormatException("expected a span such as 10s, 1m, 1h or 1d, or rows, or auto"),
    };

    private static TradingHours? ParseHours(string text)
    {
        if (text == "auto")
        {
            return null;
        }

        var match = HoursPattern().Match(text == "always" ? "Mon-Sun 00:00-24:00" : text);
        if (!match.Success)
        {
            throw new FormatException("expected days and times such as \"Mon-Fri 09:30-16:00\", or always, or auto");
        }

        return new TradingHours(
            Time("open"), Time("close"), Day("first", DayOfWeek.Monday), Day("last", DayOfWeek.Friday));

        TimeOnly Time(string group) => match.Groups[group].Value is var time and not "24:00"
            ? TimeOnly.ParseExact(time, "H:mm", CultureInfo.InvariantCulture)
            : TimeOnly.MinValue;

        DayOfWeek Day(string group, DayOfWeek fallback) => match.Groups[group] is { Success: true, Value: var name }
            ? Enum.GetValues<DayOfWeek>().First(day => $"{day}".StartsWith(name, StringComparison.OrdinalIgnoreCase))
            : fallback;
    }

    [GeneratedRegex(
        @"^((?<first>mon|tue|wed|thu|fri|sat|sun)-(?<last>mon|tue|wed|thu|fri|sat|sun) +)?"
        + @"(?<open>([01]?[0-9]|2[0-3]):[0-5][0-9])-(?<close>([01]?[0-9]|2[0-3]):[0-5][0-9]|24:00)\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex HoursPattern();
}
