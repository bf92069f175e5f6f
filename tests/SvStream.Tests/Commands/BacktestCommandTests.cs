using System.Text.Json;
using MathNet.Numerics.Distributions;
using SvFilter;
using static System.FormattableString;

namespace SvStream.Tests.Commands;

public sealed class BacktestCommandTests : IDisposable
{
    /// <summary>The returns before the first fits take effect.</summary>
    private const int Unscored = 275;

    private static readonly double[] Returns = Simulated.Returns(1500);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void All_forecasters_are_scored_on_the_same_bars()
    {
        var scores = Scores(Simulated.Column(Returns), "--returns");

        Assert.Equal(["sv", "garch", "gjr-t", "gjr-t-profile", "garch-m-t", "ewma", "ewma-fitted"], scores.Keys);
        Assert.All(scores.Values, score => Assert.Equal(Returns.Length - Unscored, score.NumberAt("n")));
        Assert.Equal(
            1000 * (scores["sv"].NumberAt("logScore") - scores["gjr-t"].NumberAt("logScore")),
            scores["sv"].NumberAt("gain"), 1e-9);
        Assert.Equal(JsonValueKind.Null, scores["sv"].At("dieboldMarianoP").ValueKind);
    }

    [Fact]
    public void The_scores_of_ewma_are_those_worked_out_by_hand()
    {
        var variance = Returns[..250].Average(value => value * value);
        var bars = Returns.Select(y => (Y: y, V: variance, Next: variance = 0.94 * variance + 0.06 * y * y))
            .ToArray()[Unscored..];

        var score = Scores(Simulated.Column(Returns), "--returns")["ewma"];

        Assert.Equal(bars.Average(bar => Normal.PDFLn(0, Math.Sqrt(bar.V), bar.Y)), score.NumberAt("logScore"), 1e-9);
        Assert.Equal(bars.Average(bar => Math.Log(bar.V) + bar.Y * bar.Y / bar.V), score.NumberAt("qlike"), 1e-9);
        Assert.Equal(bars.Average(bar => bar.Y * bar.Y / bar.V), score.NumberAt("varianceRatio"), 1e-9);
        Assert.Equal(
            bars.Average(bar => bar.Y < -2.326348 * Math.Sqrt(bar.V) ? 1 : 0), score.NumberAt("hitRate"), 1e-9);
    }

    [Fact]
    public void With_the_true_parameters_sv_scores_as_the_true_filter_and_wins()
    {
        var given = _scratch.Write(
            "p.json",
            JsonSerializer.Serialize(new { model = "t+leverage", parameters = Simulated.Truth.ToDictionary() }));
        var filter = VolatilityFilter.Create(Simulated.Truth);
        var expected = Array.ConvertAll(Returns, value => filter.Advance(value))[Unscored..].Average();

        var scores = Scores(Simulated.Column(Returns), "--returns", "--parameters", given);

        Assert.Equal(expected, scores["sv"].NumberAt("logScore"), 1e-6);
        Assert.Equal("sv", scores.MaxBy(score => score.Value.NumberAt("logScore")).Key);
    }

    [Fact]
    public void A_model_beside_parameters_is_said_to_have_no_effect()
    {
        var given = _scratch.Write("p.json", """{"model":"normal","parameters":{"mu":-9,"phi":0.9,"sigma":0.2}}""");
        string[] args = ["backtest", "-", "--returns", "--parameters", given];
        var cli = new Cli { Input = Simulated.Column(Returns[..400]) };

        var (alone, both) = (cli.Call(args).Succeeded(), cli.Call([.. args, "--model", "t"]).Succeeded());

        Assert.Equal(alone.Output, both.Output);
        Assert.DoesNotContain("--model", alone.Error);
        Assert.Contains("--model has no effect", both.Error);
    }

    [Fact]
    public void The_baselines_are_told_of_gaps()
    {
        var (level, start) = (0.0, DateTime.UnixEpoch.AddYears(50));
        var rows = Simulated.Returns(3000)
            .Select((value, t) => Invariant($"{start.AddMinutes(t):s},{Math.Exp(level += value)}\n"))
            .ToArray();
        var input = $"time,close\n{string.Concat(rows.Where((_, t) => t % 23 >= 6))}";

        var scores = Scores(input, "--trading-hours", "always");

        // Judged against one bar's variance, the returns of seven bars would take the mean to 1.3.
        Assert.InRange(scores["gjr-t"].NumberAt("varianceRatio"), 0.85, 1.15);
        Assert.InRange(scores["sv"].NumberAt("gain"), -25, 25);
    }

    [Fact]
    public void The_report_shows_a_symbol_as_text()
    {
        var path = _scratch.PathOf("backtest.html");
        var input =
            $"symbol,return\n{string.Concat(Returns[..400].Select(value => Invariant($"<i>[red]</i>,{value}\n")))}";

        var table = new Cli { Input = input }.Call("backtest", "-", "--returns", "--report", path).Succeeded().Output;

        var html = File.ReadAllText(path);
        Assert.StartsWith("<i>[red]</i>: 125 returns out of sample", table, StringComparison.Ordinal);
        Assert.Contains("&lt;i&gt;[red]&lt;/i&gt;: 125 returns", html, StringComparison.Ordinal);
        Assert.Equal(4, html.Split("<svg").Length - 1);
        Assert.DoesNotMatch("<i>|NaN|<script|src=", html);
    }

    [Theory]
    [InlineData("--model auto", "it has 200 usable returns, and scoring starts after 275")]
    [InlineData("--method mcmc", "for fit alone")]
    [InlineData("--method sequential --filter kalman", "use --method qml or grid")]
    [InlineData("--model in-mean:1", "only fit reads regressors")]
    [InlineData("--model t,normal", "only fit compares several models")]
    public void What_cannot_be_scored_is_explained(string flags, string expected) =>
        new Cli { Input = Simulated.Column(Returns[..200]) }.Call(["backtest", "-", "--returns", .. flags.Split(' ')])
            .EndedWith(expected);

    private static OrderedDictionary<string, JsonElement> Scores(string input, params string[] flags) => new(
        new Cli { Input = input }.Call(["backtest", "-", "--format", "json", .. flags]).Succeeded().Records
            .Select(score => KeyValuePair.Create(score.At("forecaster").GetString()!, score)));
}
