using System.Text.Json;
using SvStream.Tests.Commands;

namespace SvStream.Tests.Engine;

public sealed class RealMarketTests
{
    private static List<JsonElement> Read(string path) =>
        [.. File.ReadLines(path).Select(line => JsonSerializer.Deserialize<JsonElement>(line))];

    private static string Text(JsonElement record, string field) => record.GetProperty(field).ToString();

    [Theory]
    [InlineData("daily/sp500-1999-2018.csv", "", 10, 0, 0.018)]
    [InlineData("bars/spy-5m-2018-2020.csv", "--time-zone=America/New_York", 12, 0.007, 0.014)]
    [InlineData("bars/euro-future-1m-2024-01.csv", "", 2, 0.007, 0.014)]
    [InlineData("bars/btc-1m-2022-01.csv", "--bar=5m", 4, 0.007, 0.014)]
    [InlineData("bars/btc-1m-2022-01.csv", "", -2, 0.007, 0.014)]
    public void The_defaults_hold_their_own_against_garch(string file, string flag, int gain, double least, double most)
    {
        string[] flags = flag == "" ? [] : [flag];

        var records = Cli.Run(["backtest", Needs.MarketData(file), "--format", "json", .. flags]).Succeeded().Records;

        double Score(string forecaster, string field) =>
            records.Single(record => Text(record, "forecaster") == forecaster).GetProperty(field).GetDouble();
        Assert.InRange(1000 * (Score("sv", "logScore") - Score("gjr-t", "logScore")), gain, 100);
        Assert.True(Score("sv", "qlike") <= Score("ewma", "qlike"));
        Assert.InRange(Score("sv", "varianceRatio"), 0.9, 1.1);
        Assert.InRange(Score("sv", "hitRate"), least, most);
    }

    [Theory]
    [InlineData("daily/sp500-1927-2020.csv", "1987-10-14", "1987-10-19")]
    [InlineData("daily/sp500-1927-2020.csv", "2007-02-27", "2007-02-27")]
    [InlineData("daily/usdchf-fred.csv", "2015-01-15", "2015-01-15")]
    public void A_famous_shock_fires_an_alert(string file, string from, string by)
    {
        using var scratch = new Scratch();
        var alerts = scratch.PathOf("alerts.jsonl");

        Cli.Run("replay", Needs.MarketData(file), "--format", "csv", "--alerts", alerts).Succeeded();

        var days =
            Read(alerts).Where(alert => Text(alert, "state") == "firing").Select(alert => Text(alert, "time")[..10]);
        Assert.Contains(days, day => string.CompareOrdinal(day, from) >= 0 && string.CompareOrdinal(day, by) <= 0);
    }

    [Theory]
    [InlineData("daily/euro-23-currencies.csv")]
    [InlineData("daily/sp500-1927-2020.csv")]
    [InlineData("daily/sp500-1999-2018.csv")]
    [InlineData("daily/usdchf-fred.csv")]
    [InlineData("bars/btc-1m-2022-01.csv")]
    [InlineData("bars/euro-future-1m-2024-01.csv")]
    [InlineData("bars/spy-5m-2018-2020.csv")]
    public void Every_estimate_is_a_number_and_the_calibrator_never_stalls(string file)
    {
        using var scratch = new Scratch();
        var calibrations = scratch.PathOf("calibrations.jsonl");

        var lines = Cli.Run("replay", Needs.MarketData(file), "--calibrations", calibrations).Succeeded().Lines;

        // Only a return that was not filtered lacks its scores, which are the last fields but one.
        Assert.DoesNotContain(lines, line => !line.Contains("\"flat\"")
            && line[..line.IndexOf("\"pit\"", StringComparison.Ordinal)].Contains("null"));
        Assert.All(Read(calibrations).GroupBy(record => Text(record, "symbol")), decisions =>
        {
            var accepted =
                string.Concat(decisions.Select(record => record.GetProperty("accepted").GetBoolean() ? 'y' : 'n'));
            Assert.DoesNotContain("nnnnnnnn", accepted);
        });
    }

    [Fact]
    public void The_bad_print_among_raw_trades_is_rejected_with_few_others()
    {
        using var scratch = new Scratch();
        var (file, rejects) = (Needs.MarketData("ticks/stock-taq-raw.csv"), scratch.PathOf("rejects.jsonl"));

        Cli.Run("replay", file, "--time-zone", "America/New_York", "--rejects", rejects).Succeeded();

        Assert.Equal("outlier", Text(Read(rejects).Single(reject => Text(reject, "line") == "53922"), "reason"));
        Assert.InRange(Read(rejects).Count, 1, 20);
    }
}
