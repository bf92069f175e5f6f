using System.Globalization;
using SvStream.Formats;
using SvStream.Tests.Formats;

namespace SvStream.Tests.Commands;

public class SimulateCommandTests
{
    [Fact]
    public void A_seed_fixes_the_output()
    {
        static string Draw(string seed) => Simulate("--bars", "20", "--seed", seed);

        Assert.Equal(Draw("7"), Draw("7"));
        Assert.NotEqual(Draw("7"), Draw("8"));
    }

    [Fact]
    public void Both_formats_hold_the_same_ticks_in_the_order_of_time()
    {
        string[] flags = ["--count", "3", "--bars", "10", "--ticks", "4", "--bar", "10s", "--model", "volume"];

        var csv = Reading.Of(Simulate(flags));

        Assert.Equal(csv.Ticks, Reading.Of(Simulate([.. flags, "--format", "jsonl"])).Ticks);
        Assert.Equal(3 * 10 * 4, csv.Ticks.Count);
        Assert.Equal(csv.Times.Order(), csv.Times);
        Assert.Equal(new DateTime(2024, 1, 1, 0, 1, 37, 500), csv.Times[^1]);
        Assert.Equal(3, csv.Prices[^3..].Distinct().Count());
    }

    [Fact]
    public void The_ticks_of_a_seed_close_each_bar_on_its_return()
    {
        var returns = Reading.Of(
            Simulate("--bars", "50", "--bar", "1m", "--returns"),
            new ReadSettings { Returns = true });
        var closes = Reading
            .Of(Simulate("--bars", "50"))
            .Prices.Chunk(20)
            .Select(bar => bar[^1])
            .Prepend(100)
            .ToArray();

        Assert.Equal(returns.Prices, closes.Zip(closes[1..], (a, b) => Math.Log(b / a)), (a, b) =>
            Math.Abs(a - b) < 2e-8);
    }

    [Fact]
    public void Returns_have_the_variance_of_the_values_that_were_set()
    {
        var text = Simulate(
            "--returns",
            "--bars",
            "20000",
            "--model",
            "normal",
            "--set",
            "mu=1,phi=0.5",
            "--set",
            "sigma=0.3");

        var squares = text.Split('\n')[1..^1]
            .Select(line => Math.Pow(double.Parse(line.Split(',')[2], CultureInfo.InvariantCulture), 2));

        Assert.Equal(1, squares.Average() / Math.Exp(1 + 0.3 * 0.3 / (1 - 0.5 * 0.5) / 2), 0.05);
    }

    [Fact]
    public void A_file_of_fits_gives_the_symbols_and_their_models()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("fits.json", """
            {"symbol": "A", "model": "t", "parameters": {"mu": -9, "phi": 0.9, "sigma": 0.3, "nu": 5}}
            {"symbol": "B", "model": "normal", "parameters": {"mu": -7, "phi": 0.9, "sigma": 0.3}}
            """);

        var lines = Simulate("--parameters", path, "--returns", "--bars", "5").Split('\n');

        Assert.Equal(5, lines.Count(line => line.StartsWith('B')));
        Assert.Equal(
            Simulate(
                    "--symbols",
                    "A",
                    "--model",
                    "t",
                    "--set",
                    "mu=-9,phi=0.9,sigma=0.3,nu=5",
                    "--returns",
                    "--bars",
                    "5")
                .Split('\n'),
            lines.Where(line => !line.StartsWith('B')));
    }

    [Fact]
    public void With_a_speed_no_tick_is_printed_before_its_time()
    {
        var before = DateTime.UtcNow;

        var times = Reading.Of(Simulate("--speed", "1", "--bar", "100ms", "--bars", "4")).Times;

        Assert.InRange(times[^1]!.Value, before.AddMilliseconds(200), DateTime.UtcNow.AddMilliseconds(20));
    }

    [Fact]
    public void A_symbol_stays_text_in_a_spreadsheet() => Assert.Equal(
        ["'=cmd()", "a;'+b", "BTC-USD", "\"a\"\"b\""],
        Simulate("--symbols", "=cmd(),a;+b,BTC-USD,a\"b", "--bars", "1", "--ticks", "1")
            .Split('\n')[1..^1].Select(line => line.Split(',')[0]));

    [Theory]
    [InlineData("--set phi=1", "phi must be")]
    [InlineData("--model normal --set nu=5", "none called 'nu'")]
    [InlineData("--set phi", "name=value")]
    [InlineData("--model garch", "not a part")]
    [InlineData("--set mu=12", "--returns")]
    [InlineData("--bar 366d --bars 9000 --ticks 1 --set mu=-20", "calendar ends")]
    [InlineData("--count 2 --symbols A", "not both")]
    public void Wrong_flags_get_one_line(string flags, string cause) =>
        Cli.Run(["simulate", .. flags.Split(' ')]).Refused(cause);

    private static string Simulate(params string[] flags) => Cli.Run(["simulate", .. flags]).Succeeded().Output;
}
