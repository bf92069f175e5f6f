using System.Runtime.InteropServices;
using Spectre.Console;

namespace SvStream.Commands;

/// <summary>A bar on standard error, if that is a screen and the work proves long. Disposing of it clears it.</summary>
internal sealed class ProgressBar : IDisposable
{
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Frame = TimeSpan.FromMilliseconds(100);

    private readonly ManualResetEventSlim _done = new();
    private readonly Thread? _painter;
    private double _fraction = double.NaN;

    public ProgressBar(Terminal terminal, string title)
    {
        if (terminal.ErrorIsScreen)
        {
            _painter = new Thread(() => Paint(terminal.Error, title)) { IsBackground = true };
            _painter.Start();
        }
    }

    /// <summary>Says how much is done, from 0 to 1, or NaN if that is unknown. It is cheap, on any thread.</summary>
    public void Report(double fraction) => Volatile.Write(ref _fraction, fraction);

    public void Dispose()
    {
        _done.Set();
        _painter?.Join();
    }

    private void Paint(TextWriter screen, string title)
    {
        if (_done.Wait(Delay))
        {
            return;
        }

        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(screen),
            Interactive = InteractionSupport.Yes,
        });
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => console.Cursor.Show());
        console.Progress()
            .AutoClear(true)
            .Columns(
                new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
            .Start(context =>
            {
                var task = context.AddTask(Markup.Escape(Printable.Line(title)), maxValue: 1);
                do
                {
                    var fraction = Volatile.Read(ref _fraction);
                    task.IsIndeterminate = double.IsNaN(fraction);
                    task.Value = double.IsNaN(fraction) ? 0 : Math.Clamp(fraction, 0, 1);
                }
                while (!_done.Wait(Frame));
            });
    }
}
