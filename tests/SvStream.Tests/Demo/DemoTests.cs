using System.Diagnostics;
using System.Text.Json;
using SvStream.Demo;
using SvStream.Engine;
using SvStream.Engine.Fitting;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;
using SvStream.Tests.Commands;
using SvStream.Tests.Hosting;

namespace SvStream.Tests.Demo;

public sealed class DemoTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Every_symbol_is_calibrated_by_the_present_and_one_spikes_in_the_first_minute()
    {
        var (demo, present) = (new DemoMarket(seed: 1), Samples.Start);
        var settings = DemoMarket.Adapt(new SymbolSettings());
        List<Output> outputs = [];
        using var market = new Market(_ => settings, new SymbolQuota(new Limits()), InlineFits.Instance, outputs.Add);

        foreach (var input in demo.Ticks(present).TakeWhile(input => input.Tick.Time < present.AddSeconds(50)))
        {
            market.Accept(input);
        }

        var first = outputs.OfType<Estimate>().Where(estimate => estimate.Time == present).ToList();
        Assert.Equal(demo.Symbols, first.Select(estimate => estimate.Symbol));
        Assert.All(first, estimate => Assert.Equal(SymbolStatus.Ok, estimate.Status));
        Assert.Contains(
            outputs.OfType<Alert>().Where(alert => alert.Time > present),
            alert => alert is { Symbol: "ACME", Kind: AlertKind.Spike, State: AlertState.Firing });
    }

    [Fact]
    public async Task The_demo_prints_its_table_serves_the_same_symbols_and_exits_0_on_SIGTERM()
    {
        var kill = Needs.Program("kill");
        using var demo = new Cli().Start("demo", "--http", "127.0.0.1:0");
        try
        {
            var started = JsonElement.Parse(await ReadUntilAsync(demo.StandardError, "dashboard"));
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            http.BaseAddress = new Uri(started.GetProperty("Address").GetString()!);

            Assert.Matches(@"ACME +[\d.]+ +[\d.]+% .* ok ", await ReadUntilAsync(demo.StandardOutput, "ACME"));
            var symbol = JsonElement.Parse(await http.GetStringAsync("/api/symbols/COIN%2FUSD", Token));
            Assert.True(symbol.GetProperty("inForce").GetProperty("accepted").GetBoolean());
            Assert.Contains("\"basket\":\"Portfolio\"", await http.GetStringAsync("/api/baskets", Token));

            using var signal = Process.Start(kill, ["-TERM", $"{demo.Id}"]);
            await demo.WaitForExitAsync(Token).WaitAsync(Eventually.Deadline, Token);
            Assert.Equal(0, demo.ExitCode);
        }
        finally
        {
            demo.Kill();
        }
    }

    [Theory]
    [InlineData("--http", "9464", "a port, such as")]
    [InlineData("--http", "example.org:80", "an IP address or localhost")]
    [InlineData("--webhook", "hooks.example/s3cret", "starts with http")]
    [InlineData("--token", "s3cret word", "without spaces")]
    [InlineData("--basket", "b=ACME,SPY", "no symbol SPY")]
    public void A_wrong_flag_is_refused_in_one_line_that_holds_no_secret(string flag, string value, string cause)
    {
        var outcome = Cli.Run("demo", flag, value);

        outcome.Refused(cause);
        Assert.DoesNotContain("s3cret", outcome.Error);
    }

    [Fact]
    public void The_footer_is_wiped_before_a_line_of_the_log_and_drawn_again_below_it()
    {
        using var screen = new StringWriter();
        using var footer = new Footer(screen);
        footer.Show("one\ntwo\n");
        screen.GetStringBuilder().Clear();

        footer.Write("news\n");

        Assert.Equal("\r\e[2A\e[Jnews\n\e[?7lone\ntwo\n\e[?7h", screen.ToString());
    }

    private static async Task<string> ReadUntilAsync(StreamReader reader, string part)
    {
        while (await reader.ReadLineAsync(Token).AsTask().WaitAsync(Eventually.Deadline, Token) is { } line)
        {
            if (line.Contains(part))
            {
                return line;
            }
        }

        throw new EndOfStreamException($"The demo ended before it said '{part}'.");
    }
}
