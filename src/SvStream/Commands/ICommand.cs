using SvStream.Settings;

namespace SvStream.Commands;

/// <summary>
/// One verb of the program. It fails by throwing <see cref="UsageException"/> or <see cref="FaultException"/>.
/// </summary>
internal interface ICommand
{
    string Name { get; }

    /// <summary>One sentence for the help.</summary>
    string Summary { get; }

    /// <summary>Whether the command needs a FILE argument.</summary>
    bool TakesFile => false;

    /// <summary>
    /// The settings whose flags the command takes, in the order of the help. One that is not in
    /// <see cref="SettingsTable"/> belongs to this command, and can be given only as a flag.
    /// </summary>
    IEnumerable<Setting> Flags { get; }

    /// <summary>Whole command lines, shown below the help.</summary>
    IEnumerable<string> Examples { get; }

    Task RunAsync(Invocation run);
}
