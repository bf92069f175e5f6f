using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace SvStream.Tests.Commands;

public sealed class ReplayCommandTests : IDisposable
{
    private const string ThreeDays = "date,close\n2024-01-02,100\n2024-01-03,101\n2024-01-04,99\n";

    /// <summary>Two symbols, for long enough to swap in two fits each.</summary>
    private static readonly Lazy<string> Ticks = new(() =>
        Cli.Run("simulate", "--symbols", "A,B", "--bars", "600", "--ticks", "5").Succeeded().Output);

    private readonly Scratch _scratch = new();

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Each_bar_after_the_first_has_an_estimate_and_standard_error_says_what_was_read()
    {
        var outcome = Cli.Run("replay", _scratch.Write("acme.csv", ThreeDays)).Succeeded();

        Assert.Equal(
            [("acme", 1, "2024-01-03T00:00:00Z", 101), ("acme", 2, "2024-01-04T00:00:00Z", 99)],
            outcome.Records.Select(record => (
                record.GetProperty("symbol").GetString(), record.GetProperty("seq").GetInt32(),
                record.GetProperty("time").GetString(), record.GetProperty("close").GetInt32())));
        Assert.All(["time=date, price=close", "zone UTC", "3 rows used", "2 estimates for 1 symbol"], part =>
            Assert.Contains(part, outcome.Error));
    }

    [Fact]
    public async Task The_bytes_are_the_same_on_any_number_of_cores_and_in_any_locale_and_zone()
    {
        var path = _scratch.Write("ticks.csv", Ticks.Value);
        var abroad = new Cli
        {
            Variables =
            {
                ["DOTNET_PROCESSOR_COUNT"] = "1",
                ["LC_ALL"] = "de_DE.UTF-8",
                ["TZ"] = "Asia/Kolkata",
            },
        };

        var here = Cli.Run("replay", path).Succeeded();
        var there = (await abroad.SpawnAsync("replay", path)).Succeeded();

        Assert.Equal(here.Output, there.Output);
        Assert.Equal("ok", here.Records[^1].GetProperty("status").GetString());
    }

    [Theory]
    [InlineData(3)]
    [InlineData(290)]
    [InlineData(540)]
    public void A_file_cut_short_gives_the_same_estimates_up_to_the_cut(int bars)
    {
        static string[] Of(string text, string symbol) =>
            new Cli { Input = text }.Call("replay", "-", "--symbols", symbol).Succeeded().Lines;
        var cut = string.Join('\n', Ticks.Value.Split('\n')[..(1 + 2 * 5 * bars)]);

        Assert.Equal(Of(Ticks.Value, "B")[..(bars - 1)], Of(cut, "B"));
    }

    [Fact]
    public void Csv_holds_the_values_of_the_json()
    {
        var path = _scratch.Write("=cmd().csv", ThreeDays);

        var json = Cli.Run("replay", path, "--horizons", "2").Succeeded().Records[^1];
        var lines = Cli.Run("replay", path, "--horizons", "2", "--format", "csv").Succeeded().Lines;

        var row = lines[0].Split(',').Zip(lines[^1].Split(',')).ToDictionary();
        Assert.Equal("'=cmd()", row["symbol"]);
        Assert.Equal(json.GetProperty("forecasts")[0].GetProperty("valueAtRisk").GetRawText(), row["valueAtRisk2"]);
        Assert.All(
            json.EnumerateObject().Where(field => field.Name is not ("v" or "symbol" or "flags" or "forecasts")),
            field => Assert.Equal(field.Value.ToString(), row[field.Name]));
    }

    [Fact]
    public void Alerts_calibrations_and_rejects_go_to_their_files()
    {
        var text = Ticks.Value + "A,soon,100\nA,2024-01-01T10:00:00Z,-1\nA,2024-01-01T00:00:00Z,100\n"
            + string.Concat(Enumerable.Range(10, 30).Select(second => $"B,2024-01-01T10:00:{second}Z,150\n"));
        string[] kinds = ["alerts", "calibrations", "rejects"];
        IEnumerable<string?> Each(string kind, string field) => File.ReadLines(_scratch.PathOf(kind))
            .Select(line => JsonSerializer.Deserialize<JsonElement>(line).GetProperty(field).ToString());

        var outcome = new Cli { Input = text }
            .Call(["replay", "-", .. kinds.SelectMany(kind => (string[])[$"--{kind}", _scratch.PathOf(kind)])])
            .Succeeded();

        Assert.Contains("jump", Each("alerts", "kind"));
        Assert.Contains("True", Each("calibrations", "accepted"));
        Assert.Equal(
            [("malformed", "6002"), ("bad-price", "6003"), ("late", "6004")],
            Each("rejects", "reason").Zip(Each("rejects", "line")));
        Assert.Contains("1 rejected as late (first at line 6004", outcome.Error);
    }

    [Fact]
    public void A_symbol_with_a_zone_of_its_own_has_its_times_read_in_it()
    {
        var config = _scratch.Write("config.json", """{"overrides": {"B": {"timeZone": "Asia/Tokyo"}}}""");
        var text = "date,A,B\n2024-01-02,1,1\n2024-01-03,2,2\n";

        var records = new Cli { Input = text }.Call("replay", "-", "--config", config).Succeeded().Records;

        Assert.Equal(
            ["2024-01-03T00:00:00Z", "2024-01-02T15:00:00Z"],
            records.Select(record => record.GetProperty("time").GetString()));
    }

    [Fact]
    public void Returns_without_times_have_an_estimate_each()
    {
        var records = new Cli { Input = "0.5\n-1.25\n0.25\n" }.Call("replay", "-", "--returns").Succeeded().Records;

        Assert.Equal([0.5, -1.25, 0.25], records.Select(record => record.GetProperty("return").GetDouble()));
        Assert.All(records, record => Assert.Equal(JsonValueKind.Null, record.GetProperty("time").ValueKind));
    }

    [Fact]
    public void A_file_of_bars_can_be_made_into_longer_ones_and_loses_no_row_as_an_outlier()
    {
        var rows = Enumerable
            .Range(0, 300)
            .Select(minute =>
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{DateTime.UnixEpoch.AddMinutes(minute):s},{(minute == 249 ? 120 : 100 + minute % 3 * 0.01)}\n"));

        var records = new Cli { Input = $"time,close\n{string.Concat(rows)}" }
            .Call("replay", "-", "--bar", "5m")
            .Succeeded()
            .Records;

        Assert.Equal(59, records.Length);
        Assert.Equal(
            ("1970-01-01T04:10:00Z", 120),
            (records[48].GetProperty("time").GetString(), records[48].GetProperty("close").GetDouble()));
    }

    [Theory]
    [InlineData("ticks/btc-tardis-trades.csv", "symbol=symbol", 735)]
    [InlineData("layouts/binance-trades.csv", "time=5,price=2,size=3", 123)]
    public void Real_trades_fall_into_the_known_number_of_ten_second_bars(string name, string map, int bars) =>
        Assert.Equal(
            bars - 1,
            Cli.Run("replay", Needs.MarketData(name), "--bar", "10s", "--map", map).Succeeded().Lines.Length);

    [Fact]
    public void An_unusable_file_gets_one_line()
    {
        Cli.Run("replay", _scratch.PathOf("absent.csv")).Refused("no such file");
        Cli.Run("replay", _scratch.Write("empty.csv", "")).Refused("empty.csv: it is empty");
        Cli.Run("replay", _scratch.Write("a.csv", ThreeDays), "--map", "close=2").Refused("a close is the price");
        Cli.Run("replay", _scratch.Write("b.csv", "d\u001b[2J,x\n1/2/2024,1\n"), "--map", "price=y")
            .Refused("d\\u001b[2J");
    }

    [Theory]
    [InlineData("replay a.csv --alerts ./a.csv")]
    [InlineData("replay a.csv --alerts hard.csv")]
    [InlineData("replay a.csv --rejects here/a.csv")]
    [InlineData("replay - --alerts a.csv < a.csv")]
    [InlineData("replay a.csv >> a.csv")]
    [InlineData("replay a.csv --alerts b --rejects here/b")]
    public async Task An_output_file_is_never_the_input_file_nor_another_output(string command)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux tells hard links apart here.");
        var path = _scratch.Write("a.csv", ThreeDays);

        (await Shell($"ln a.csv hard.csv; ln -s . here; \"$0\" {command}")).Refused();

        Assert.Equal(ThreeDays, await File.ReadAllTextAsync(path, Stop));
    }

    [Fact]
    public async Task A_closed_pipe_ends_an_endless_replay_quietly()
    {
        var outcome = await Shell(
            "set -o pipefail; \"$0\" simulate --bars 1000000000 | \"$0\" replay - --format csv | head -2");

        Assert.Equal(2, outcome.Succeeded().Lines.Length);
        Assert.Equal(2, outcome.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries).Length);
    }

    [Fact]
    public async Task An_estimate_is_printed_while_the_pipe_is_still_open()
    {
        using var process = new Cli().Start("replay", "-");
        try
        {
            await process.StandardInput.WriteAsync(ThreeDays);
            await process.StandardInput.FlushAsync(Stop);

            var line = await process
                .StandardOutput.ReadLineAsync(Stop)
                .AsTask()
                .WaitAsync(TimeSpan.FromMinutes(1), Stop);

            Assert.Contains("\"close\":101", line);
        }
        finally
        {
            process.Kill();
        }
    }

    private async Task<Outcome> Shell(string script)
    {
        using var shell = Process.Start(new ProcessStartInfo(Needs.Program("bash"), ["-c", script, Cli.Executable])
        {
            WorkingDirectory = _scratch.Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        try
        {
            var (output, error) = (shell.StandardOutput.ReadToEndAsync(Stop), shell.StandardError.ReadToEndAsync(Stop));
            await shell.WaitForExitAsync(Stop).WaitAsync(TimeSpan.FromMinutes(2), Stop);
            return new Outcome(shell.ExitCode, await output, await error);
        }
        finally
        {
            shell.Kill(entireProcessTree: true);
        }
    }
}
