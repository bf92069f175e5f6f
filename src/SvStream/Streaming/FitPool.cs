using System.Collections.Concurrent;
using System.Diagnostics;
using SvStream.Engine.Fitting;

namespace SvStream.Streaming;

/// <summary>Runs fits in the order asked, on a thread for each core.</summary>
/// <remarks>
/// The threads are its own, so that a burst of fits cannot starve the web server's. The queue is bounded by the
/// symbols, each of which has at most one fit pending.
/// </remarks>
internal sealed class FitPool : IFitRunner, IDisposable
{
    private readonly BlockingCollection<Action> _queue = [];
    private readonly Action<TimeSpan>? _timed;
    private volatile bool _disposed;

    /// <param name="timed">Told how long each fit took, on the fit's thread.</param>
    public FitPool(Action<TimeSpan>? timed = null)
    {
        _timed = timed;
        for (var i = 0; i < Environment.ProcessorCount; i++)
        {
            new Thread(Work) { Name = "fit", IsBackground = true, Priority = ThreadPriority.BelowNormal }.Start();
        }
    }

    public Task<T> Start<T>(Func<T> fit)
    {
        var task = new Task<T>(fit);
        _queue.Add(() => task.RunSynchronously(TaskScheduler.Default));
        return task;
    }

    /// <summary>
    /// Drops the fits that have not begun. A saved symbol asks for its fit again when it is restored.
    /// </summary>
    public void Dispose()
    {
        _disposed = true;
        _queue.CompleteAdding();
    }

    private void Work()
    {
        foreach (var fit in _queue.GetConsumingEnumerable().TakeWhile(_ => !_disposed))
        {
            var started = Stopwatch.GetTimestamp();
            fit();
            _timed?.Invoke(Stopwatch.GetElapsedTime(started));
        }
    }
}
