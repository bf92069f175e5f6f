using System.Diagnostics;
using System.Text.RegularExpressions;
using SvStream.Commands;
using SvStream.Settings;

namespace SvStream.Tests.Commands;

/// <summary>
/// Keeps the examples true. A page's <c>sh</c> lines that start with <c>svstream</c> run in order in an empty folder,
/// unless they start a service or need another program. Of all other examples, the commands and flags must exist.
/// </summary>
public sealed partial class ExampleTests
{
    public static TheoryData<string> Pages =>
    [
        "README.md",
        .. Directory.GetFiles(Checkout.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Order(),
    ];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task The_examples_of_a_page_work(string page)
    {
        using var scratch = new Scratch();
        foreach (Match block in Block().Matches(File.ReadAllText(Checkout.PathOf(page))))
        {
            foreach (var line in block.Groups["body"].Value.Replace("\\\n", " ", StringComparison.Ordinal).Split('\n'))
            {
                CheckFlags(line);
                if (block.Groups["language"].Value == "sh" && CanRun(line))
                {
                    await RunAsync(line, scratch.Folder);
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void The_links_of_a_page_lead_to_files_and_headings_that_exist(string page)
    {
        var path = Checkout.PathOf(page);
        foreach (Match link in LocalLink().Matches(File.ReadAllText(path)))
        {
            var file = link.Groups["file"].Value;
            var target = file == "" ? path : Path.Combine(Path.GetDirectoryName(path)!, file);
            Assert.True(Path.Exists(target), link.Value);
            if (link.Groups["anchor"].Success)
            {
                var anchors = File.ReadLines(target).Where(line => line.StartsWith('#'))
                    .Select(heading => NotInAnchor().Replace(heading, "").Trim().Replace(' ', '-'));
                Assert.Contains(link.Groups["anchor"].Value, anchors, StringComparer.OrdinalIgnoreCase);
            }
        }
    }

    [Fact]
    public void The_examples_in_the_help_use_flags_that_exist() => Assert.All(CommandList.All, command =>
    {
        Assert.NotEmpty(command.Examples);
        Assert.All(command.Examples, CheckFlags);
    });

    /// <summary>The words of each command of a pipeline.</summary>
    private static IEnumerable<string[]> Stages(string line) =>
        string.Join('\n', Word().Matches(line).Select(word => word.Value).TakeWhile(word => word[0] != '#'))
            .Split(["\n|\n", "\n&&\n"], StringSplitOptions.None)
            .Select(stage => stage.Split('\n').SkipWhile(word => Assignment().IsMatch(word)).ToArray());

    private static bool CanRun(string line) => Stages(line).All(stage => stage
        is ["svstream", not ("serve" or "demo" or "publish"), ..]
        or ["echo" or "printf" or "cat" or "head" or "tail" or "cut" or "grep" or "wc" or "gzip", ..])
        && Stages(line).First() is ["svstream" or "echo" or "printf", ..];

    private static void CheckFlags(string line)
    {
        var cli = new Cli { Commands = [.. CommandList.All.Select(command => new DryRun(command))] };
        foreach (var stage in Stages(line).Where(stage => stage is ["svstream", _, ..]))
        {
            var error = cli.Call(stage[1..]).Error;
            Assert.False(UnknownName().IsMatch(error), $"{line}\n{error}");
        }
    }

    private static async Task RunAsync(string line, string folder)
    {
        var script = $"set -o pipefail; exec </dev/null >/dev/null; {line}";
        var start = new ProcessStartInfo(Needs.Program("bash"), ["-c", script])
        {
            WorkingDirectory = folder,
            RedirectStandardError = true,
        };
        start.Environment["PATH"] = $"{AppContext.BaseDirectory}{Path.PathSeparator}{start.Environment["PATH"]}";
        using var shell = Process.Start(start)!;
        try
        {
            var stop = TestContext.Current.CancellationToken;
            var error = await shell.StandardError.ReadToEndAsync(stop).WaitAsync(TimeSpan.FromMinutes(3), stop);
            await shell.WaitForExitAsync(stop);
            Assert.True(shell.ExitCode == 0, $"{line}\n{error}");
        }
        finally
        {
            shell.Kill(entireProcessTree: true);
        }
    }

    [GeneratedRegex(@"^```(?<language>\w*)\n(?<body>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex("""("[^"]*"|'[^']*'|\S)+""")]
    private static partial Regex Word();

    [GeneratedRegex(@"\]\((?<file>[^):#]*)(#(?<anchor>[^)]+))?\)")]
    private static partial Regex LocalLink();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex NotInAnchor();

    [GeneratedRegex("^[A-Z_]+=")]
    private static partial Regex Assignment();

    [GeneratedRegex("has no flag|'[a-z-]+' is not a command")]
    private static partial Regex UnknownName();

    private sealed class DryRun(ICommand command) : ICommand
    {
        public string Name => command.Name;

        public string Summary => command.Summary;

        public bool TakesFile => command.TakesFile;

        public IEnumerable<Setting> Flags => command.Flags;

        public IEnumerable<string> Examples => command.Examples;

        public Task RunAsync(Invocation run) => Task.CompletedTask;
    }
}
