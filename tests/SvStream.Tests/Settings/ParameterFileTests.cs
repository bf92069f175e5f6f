using SvFilter;
using SvStream.Engine.Settings;
using SvStream.Settings;
using SvStream.Tests.Commands;

namespace SvStream.Tests.Settings;

public sealed class ParameterFileTests : IDisposable
{
    private const string Normal = """ "model": "normal", "parameters": {"mu": -9, "phi": 0.9, "sigma": 0.2} """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_sample_of_version_1_gives_each_symbol_its_model_and_others_none()
    {
        var sample = Checkout.PathOf("tests/SvStream.Tests/Settings/fits-v1.jsonl");
        var values = SettingValues.Read([(ModelOptions.Parameters, [sample])], new Dictionary<string, string>());

        var settings = EngineOptions.Read(values, BarSize.Rows);

        Assert.Equal("t", $"{settings("ACME").Parameters?.Parts}");
        Assert.NotEqual(settings("ACME").Parameters!.Mu, settings("BOLT").Parameters!.Mu);
        Assert.Null(settings("OTHER").Parameters);
    }

    [Theory]
    [InlineData("{\"symbol\": \"A\",\n" + Normal + "\n}")]
    [InlineData("[{" + Normal + "}, {\"symbol\": \"A\"," + Normal + "}]")]
    public void A_lone_fit_or_one_without_a_symbol_serves_any_symbol(string json) =>
        Assert.Equal(Model.Create("normal", -9, 0.9, 0.2), ParameterFile.Read(_scratch.Write("p.json", json)).For("B"));

    [Theory]
    [InlineData("", "holds no fit")]
    [InlineData("parameter estimate", "not valid JSON at line 1")]
    [InlineData("{}", "record 1: expected {\"model\"")]
    [InlineData("""{"model": "t", "parameters": {"mu": -9, "phi": 0.9, "sigma": 0.2}}""", "nu is missing")]
    [InlineData("""{"model": "normal", "parameters": {"mu": -9, "phi": 1, "sigma": 0.2}}""", "phi must be strictly")]
    [InlineData("""{"model": "normal", "parameters": {"mu": null}}""", "mu must be a number")]
    [InlineData("{\"v\": 2," + Normal + "}", "reads version 1")]
    [InlineData(
        "{\"symbol\": \"A\"," + Normal + "}{\"symbol\": \"A\"," + Normal + "}", "record 2: A has a fit already")]
    public void A_wrong_file_is_explained(string json, string expected) => Assert.Contains(
        expected,
        Assert.Throws<UsageException>(() => ParameterFile.Read(_scratch.Write("p.json", json))).Message,
        StringComparison.Ordinal);
}
