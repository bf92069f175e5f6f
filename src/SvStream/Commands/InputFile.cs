using SvStream.Engine.Settings;
using SvStream.Formats;
using SvStream.Formats.Mapping;
using SvStream.Settings;

namespace SvStream.Commands;

/// <summary>How every command reads its FILE, and tells the user what it made of it.</summary>
internal static class InputFile
{
    /// <summary>Opens FILE, and says on standard error what was understood.</summary>
    /// <param name="run">The run, whose flags include <see cref="InputOptions.All"/>.</param>
    /// <param name="settings">Settings in place of those that the flags give.</param>
    public static TickFile Open(Invocation run, ReadSettings? settings = null)
    {
        var file = OpenSilently(run, settings);
        Introduce(run, file);
        return file;
    }

    /// <summary>Opens FILE, for a command that may still have to refuse something else in one line.</summary>
    public static TickFile OpenSilently(Invocation run, ReadSettings? settings = null) =>
        TickFile.Open(run.File, settings ?? InputOptions.Read(run.Settings), run.OpenFile());

    /// <summary>Says on standard error what was understood.</summary>
    public static void Introduce(Invocation run, TickFile file)
    {
        foreach (var line in file.Description)
        {
            run.Terminal.Tell(line);
        }
    }

    /// <summary>Each symbol's settings for this file.</summary>
    public static Func<string, SymbolSettings> SettingsFor(Invocation run, TickFile file) =>
        Suit(file, EngineOptions.Read(run.Settings, file.Bar));

    /// <summary>The same without the model, for a command that reads that itself.</summary>
    public static Func<string, SymbolSettings> SeriesSettingsFor(Invocation run, TickFile file) =>
        Suit(file, EngineOptions.ReadSeries(run.Settings, file.Bar));

    /// <summary>Says how many rows were used and skipped, once the file has been read.</summary>
    /// <exception cref="UsageException">No row was usable.</exception>
    public static void Conclude(Invocation run, TickFile file)
    {
        if (file.Tally[Outcome.Tick] == 0)
        {
            throw new UsageException($"{file.Name}: {file.Tally}");
        }

        run.Terminal.Tell($"{file.Name}: {file.Tally}");
    }

    /// <summary>A row in a file of bars is never dropped as a bad print.</summary>
    private static Func<string, SymbolSettings> Suit(TickFile file, Func<string, SymbolSettings> settingsFor) =>
        file.HoldsBars ? symbol => settingsFor(symbol) with { ScreenOutliers = false } : settingsFor;
}
