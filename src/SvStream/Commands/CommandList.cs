namespace SvStream.Commands;

internal static class CommandList
{
    /// <summary>The commands, in the order of the help.</summary>
    public static IReadOnlyList<ICommand> All { get; } =
    [
        new DemoCommand(),
        new ServeCommand(),
        new FitCommand(),
        new BacktestCommand(),
        new ReplayCommand(),
        new SimulateCommand(),
        new PublishCommand(),
    ];
}
