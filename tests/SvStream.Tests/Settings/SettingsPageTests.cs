using SvStream.Engine.Settings;
using SvStream.Settings;
using SvStream.Tests.Commands;

namespace SvStream.Tests.Settings;

public sealed class SettingsPageTests
{
    private const string Rule = "| --- | --- | --- | --- | --- |\n";

    private static readonly string Page = Checkout.PathOf("docs/settings.md");

    [Fact]
    public void The_page_ends_with_the_table_of_settings()
    {
        var parts = File.ReadAllText(Page).Split(Rule);
        var rows = SettingsTable.All.Select(Row).ToArray();
        if (Environment.GetEnvironmentVariable("TEST_UPDATE_DOCS") == "1")
        {
            File.WriteAllText(Page, $"{parts[0]}{Rule}{string.Join('\n', rows)}\n");
            Assert.Skip("The table was rewritten.");
        }

        // The meaning may be worded otherwise than in the help; the names and the default may not differ.
        var written = parts[1].TrimEnd().Split('\n').Select(Facts).ToHashSet();
        written.SymmetricExceptWith(rows.Select(Facts));
        Assert.True(
            written.Count == 0, $"Run this test with TEST_UPDATE_DOCS=1. These differ:\n{string.Join('\n', written)}");

        static string Facts(string row) => row[..(row.LastIndexOf(" | ", StringComparison.Ordinal) + 1)];
    }

    [Fact]
    public void The_example_file_is_valid()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("c.json", File.ReadAllText(Page).Split("```json")[1].Split("```")[0]);

        var values = SettingValues.Read([(SettingsTable.Config, [path])], new Dictionary<string, string>());

        Assert.Equal("t+range", $"{EngineOptions.Read(values, BarSize.Rows)("BTC").Model}");
    }

    private static string Row(Setting setting)
    {
        var flag = setting.Flag is null || setting.IsSwitch ? setting.Flag : $"{setting.Flag} {setting.Placeholder}";
        string[] cells =
            [Code(setting.Key), Code(flag), Code(setting.DefaultText), setting.BySymbol ? "●" : "", setting.Help];
        return $"| {string.Join(" | ", cells.Select(cell => cell.Replace("|", "\\|", StringComparison.Ordinal)))} |";

        static string Code(string? text) => string.IsNullOrEmpty(text) ? "" : $"`{text}`";
    }
}
