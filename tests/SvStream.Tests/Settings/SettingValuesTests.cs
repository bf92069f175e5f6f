using SvStream.Engine.Settings;
using SvStream.Settings;
using SvStream.Tests.Commands;

namespace SvStream.Tests.Settings;

public sealed class SettingValuesTests : IDisposable
{
    private static readonly string Sample = Checkout.PathOf("tests/SvStream.Tests/Settings/config-v1.json");
    private static readonly PairsSetting Client = new("client", "Pairs.") { Flag = "-P", Secret = true };
    private static readonly ListSetting<string> Hooks = new("hooks", Parse.Text, "A list.");

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_sample_of_version_1_gives_each_symbol_its_settings()
    {
        var values = Read($"SVSTREAM_CONFIG={Sample}");
        var settings = EngineOptions.Read(values, BarSize.Rows);

        Assert.Equal(("5m", 1000, 0.8), ($"{settings("X").Bar}", settings("X").Window, settings("X").Alerts.Level));
        Assert.Equal([1, 12], settings("SPY").Horizons);
        Assert.Equal((4000, "America/New_York"), (settings("SPY").Window, settings("SPY").TimeZone.Id));
        Assert.Equal(
            new TradingHours(new(9, 30), new(16, 0), DayOfWeek.Monday, DayOfWeek.Friday), settings("SPY").TradingHours);
        Assert.Equal(
            new AlertSettings { FalseAlarmRate = 0.0005, Level = 0.4, StaleAfter = TimeSpan.FromSeconds(90) },
            settings("SPY").Alerts);
        Assert.Equal((false, null), (settings("BRK.B").Splits, settings("BRK.B").Alerts.Level));
        Assert.Equal(new Limits { Symbols = 500 }, LimitOptions.Read(values));
    }

    [Fact]
    public void A_file_in_a_code_page_is_refused_as_its_overrides_would_miss_their_symbols()
    {
        var path = _scratch.PathOf("latin.json");
        File.WriteAllText(path, """{"overrides": {"Nestlé": {"bar": "3m"}}}""", System.Text.Encoding.Latin1);

        Assert.Contains(
            "save it as UTF-8", Assert.Throws<UsageException>(() => Read($"SVSTREAM_CONFIG={path}")).Message);
    }

    [Fact]
    public void Variables_override_the_file_and_flags_override_both()
    {
        var variables = Pairs($"SVSTREAM_CONFIG={Sample}", "SVSTREAM_WINDOW=700");

        Assert.Equal(700, SettingValues.Read([], variables).For("SPY").Get(EngineOptions.Window));
        Assert.Equal(
            600, SettingValues.Read([(EngineOptions.Window, ["600"])], variables).For("SPY").Get(EngineOptions.Window));
    }

    [Fact]
    public void Pairs_merge_by_name_across_sources()
    {
        var file = _scratch.Write("c.json", """{"client": {"a": 1, "b.c": 1, "d": 1}, "hooks": ["x,y"]}""");
        var variables = Pairs($"SVSTREAM_CONFIG={file}", "SVSTREAM_CLIENT_B_C=2 = two", "SVSTREAM_CLIENT_E__F=2");

        var values = SettingValues.Read([(Client, ["d=3"])], variables, [Client, Hooks]);

        Assert.Equal(Pairs("a=1", "b.c=2 = two", "d=3", "e_f=2"), values.Get(Client));
        Assert.Equal(["x,y"], values.Get(Hooks));
    }

    [Fact]
    public void A_wrong_secret_is_not_quoted() => Assert.Equal(
        "-P: expected name=value",
        Assert.Throws<UsageException>(() => SettingValues.Read([(Client, ["password"])], Pairs())).Message);

    [Fact]
    public void What_Kubernetes_injects_is_ignored()
    {
        var variables = Pairs(
            "SVSTREAM_PORT=tcp://10.0.0.1:9464", "SVSTREAM_SERVICE_HOST=10.0.0.1", "SVSTREAM_SERVICE_PORT_HTTP=9464",
            "SVSTREAM_PORT_9464_TCP_ADDR=10.0.0.1", "SVSTREAM_CLIENT_PORT=tcp://10.0.0.2:9092", "SVSTREAM_HOOKS=a b");

        var values = SettingValues.Read([], variables, [Client, Hooks]);

        Assert.Empty(values.Get(Client));
        Assert.Equal(["a", "b"], values.Get(Hooks));
    }

    [Theory]
    [InlineData("SVSTREAM_WINDWO=5", "SVSTREAM_WINDWO is not a setting; did you mean SVSTREAM_WINDOW?")]
    [InlineData("SVSTREAM_GRACE=2", "SVSTREAM_GRACE is '2': expected a number and a unit")]
    [InlineData("SVSTREAM_BAR=36h", "whole days")]
    [InlineData("SVSTREAM_TIME_ZONE=America/New_Yrok", "did you mean America/New_York?")]
    [InlineData("SVSTREAM_TRADING_HOURS=9-5", "such as \"Mon-Fri 09:30-16:00\"")]
    [InlineData("SVSTREAM_WINDOW=100001", "past the limit of 100000 (limits.window)")]
    [InlineData("SVSTREAM_HORIZONS=1,10001", "past the limit of 10000 (limits.horizon)")]
    [InlineData("SVSTREAM_CONFIG=no-such.json", "cannot read 'no-such.json': no such file")]
    public void A_wrong_variable_is_explained(string variable, string expected) => Assert.Contains(
        expected,
        Assert.Throws<UsageException>(() => EngineOptions.Read(Read(variable), BarSize.Rows)).Message,
        StringComparison.Ordinal);

    [Theory]
    [InlineData("""{"refit-every": 5}""", "refit-every is not a setting; did you mean refitEvery?")]
    [InlineData("""{"limits": {"dept": 5}}""", "did you mean limits.depth?")]
    [InlineData("""{"overrides": {"A": {"windwo": 5}}}""", "overrides.A.windwo is not a setting; did you mean window?")]
    [InlineData("""{"overrides": {"A": {"limits": {"depth": 5}}}}""", "holds for all symbols")]
    [InlineData("""{"overrides": {"A": {"window": "x"}}}""", "overrides.A.window is 'x': expected a whole number")]
    [InlineData("""{"window": 500, "window": 600}""", "window is given twice")]
    [InlineData("""{"horizons": [[1]]}""", "horizons may hold only")]
    [InlineData("""{"v": 2, "later": 1}""", "reads version 1")]
    [InlineData("""{"bar": "\ud800"}""", "not valid Unicode")]
    [InlineData("{\n\"window\" 5}", "not valid JSON at line 2, column 10")]
    [InlineData("[]", "must be a JSON object")]
    public void A_wrong_file_is_explained(string json, string expected)
    {
        var file = _scratch.Write("c.json", json);

        var message = Assert.Throws<UsageException>(() => Read($"SVSTREAM_CONFIG={file}")).Message;

        Assert.StartsWith(file, message, StringComparison.Ordinal);
        Assert.Contains(expected, message, StringComparison.Ordinal);
    }

    [Fact]
    public void No_two_settings_share_a_name_and_every_stated_default_reads_back()
    {
        Assert.Distinct(SettingsTable.All.Select(setting => setting.Variable));
        Assert.Distinct(SettingsTable.All.Select(setting => setting.Flag).OfType<string>());
        Assert.All(
            SettingsTable.All.Where(setting => setting.DefaultText.Length > 0),
            setting => setting.Read([setting.DefaultText], setting.Key));
    }

    private static Dictionary<string, string> Pairs(params string[] pairs) =>
        pairs.Select(pair => pair.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);

    private static SettingValues Read(params string[] variables) => SettingValues.Read([], Pairs(variables));
}
