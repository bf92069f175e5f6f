using SvStream.Commands;
using SvStream.Settings;

namespace SvStream.Tests.Commands;

public sealed class CommandLineTests
{
    private static readonly Setting<string?> Copy = new("copy", null, Parse.Text, "A file.") { Flag = "--copy" };
    private static readonly ListSetting<int> Numbers = new("number", Parse.Whole(-9), "Numbers.") { Flag = "-N" };
    private static readonly Setting<string> Key = new("key", "", Parse.Text, "") { Flag = "--key", Secret = true };

    [Theory]
    [InlineData("echo a.csv", "a.csv 2000 False ")]
    [InlineData("echo --returns - --window=300", "- 300 True ")]
    [InlineData("echo --window 100 --window 300 @a --returns=false", "@a 300 False ")]
    [InlineData("echo -N 1 -N -2 -- --odd", "--odd 2000 False 1,-2")]
    [InlineData("echo -N 1 echo", "echo 2000 False 1")]
    public void Flags_and_the_file_reach_the_command(string line, string expected) =>
        Assert.Equal(expected, Run(line).Succeeded().Output);

    [Theory]
    [InlineData("ecoh a", "'ecoh' is not a command; did you mean echo?")]
    [InlineData("--window 300 echo a", "start with one of echo")]
    [InlineData("echo --windwo", "echo has no flag --windwo; did you mean --window?")]
    [InlineData("echo a --zzz=secret", "echo has no flag --zzz; see svstream echo --help")]
    [InlineData("echo", "needs a FILE")]
    [InlineData("echo a b", "one FILE, but got 'a' and 'b'")]
    [InlineData("echo a --window", "--window needs a value")]
    [InlineData("echo a --window --returns", "--window needs a value")]
    [InlineData("echo a --window many", "--window is 'many': expected a whole number")]
    [InlineData("echo a --window 1\n\u001b[2J", @"'1\u000a\u001b[2J'")]
    [InlineData("echo a --copy ./a", "--copy would overwrite the input")]
    [InlineData("echo a --copy no/such/folder", "cannot write 'no/such/folder': no such folder")]
    public void Wrong_usage_gets_one_line_and_exit_code_2(string line, string expected) => Run(line).Refused(expected);

    [Fact]
    public void A_stray_word_beside_a_secret_is_not_quoted()
    {
        var outcome = Run("echo a --key two words");

        outcome.Refused("a word belongs to no flag");
        Assert.DoesNotContain("words", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Help_shows_flags_defaults_and_examples()
    {
        var help = Run("echo --help").Succeeded().Output;

        Assert.Contains("svstream echo <FILE> [options]", help, StringComparison.Ordinal);
        Assert.Contains("Returns in a fit. [default: 2000]", help, StringComparison.Ordinal);
        Assert.Contains("svstream echo prices.csv", help, StringComparison.Ordinal);
        Assert.Equal(help, Run("help echo").Output);
    }

    [Fact]
    public void A_failure_gets_one_line_and_exit_code_1()
    {
        Assert.Equal(new Outcome(1, "", "svstream: no broker\n"), Fail(new FaultException("no broker")));
        Assert.Equal(1, Fail(new AggregateException(new FaultException("no broker"))).ExitCode);
        Assert.Matches(@"^svstream: internal error \(InvalidCastException in .*\): odd\n$",
            Fail(new InvalidCastException("odd")).Error);
    }

    [Fact]
    public void A_closed_pipe_ends_quietly() => Assert.Equal(new Outcome(0, "", ""), Fail(new ClosedPipeException()));

    [Fact]
    public async Task The_built_program_tells_its_version() =>
        Assert.Matches(@"^\d+\.\d+\.\d+\n$", (await new Cli().SpawnAsync("--version")).Succeeded().Output);

    [Fact]
    public async Task The_built_program_stops_when_its_reader_does()
    {
        var stop = TestContext.Current.CancellationToken;
        using var process = new Cli().Start("simulate", "--bars", "1000000000");
        try
        {
            Assert.NotNull(await process.StandardOutput.ReadLineAsync(stop));

            process.StandardOutput.Close();

            await process.WaitForExitAsync(stop).WaitAsync(TimeSpan.FromMinutes(1), stop);
            Assert.Equal((0, ""), (process.ExitCode, await process.StandardError.ReadToEndAsync(stop)));
        }
        finally
        {
            process.Kill();
        }
    }

    private static Outcome Run(string line) => new Cli { Commands = [new Echo(null)] }.Call(line.Split(' '));

    private static Outcome Fail(Exception error) => new Cli { Commands = [new Echo(error)] }.Call("echo", "a");

    private sealed class Echo(Exception? error) : ICommand
    {
        public string Name => "echo";

        public string Summary => "Prints what it was given.";

        public bool TakesFile => true;

        public IEnumerable<Setting> Flags => [.. EngineOptions.All, Copy, Numbers, Key];

        public IEnumerable<string> Examples => ["svstream echo prices.csv"];

        public async Task RunAsync(Invocation run)
        {
            if (error is not null)
            {
                throw error;
            }

            using var copy = run.CreateFile(Copy);
            using var writer = run.Terminal.OpenWriter();
            await writer.WriteAsync($"{run.File} {run.Get(EngineOptions.Window)} {run.Get(EngineOptions.Returns)} ");
            await writer.WriteAsync(string.Join(',', run.Get(Numbers)));
        }
    }
}
