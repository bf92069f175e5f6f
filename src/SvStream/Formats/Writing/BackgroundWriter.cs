using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using SvStream.Engine.Records;

namespace SvStream.Formats.Writing;

/// <summary>
/// Writes records in order on a thread of its own, as spelling an estimate's numbers takes as long as finding them.
/// Its queue is bounded, so a slow reader slows the caller. A failure to write is thrown by a later call.
/// </summary>
internal sealed class BackgroundWriter : IDisposable
{
    private const int BatchLength = 256;
    private const int MostBatches = 4;

    private readonly BlockingCollection<List<Output>> _batches = new(MostBatches);
    private readonly Thread _thread;
    private List<Output> _batch = [];
    private volatile ExceptionDispatchInfo? _failure;

    /// <param name="write">Takes a record.</param>
    /// <param name="flush">Called after each batch.</param>
    public BackgroundWriter(Action<Output> write, Action flush)
    {
        _thread = new Thread(() => Work(write, flush)) { Name = "write", IsBackground = true };
        _thread.Start();
    }

    public void Write(Output record)
    {
        _batch.Add(record);
        if (_batch.Count == BatchLength)
        {
            Send();
        }
    }

    /// <summary>Has the records so far written without waiting for more.</summary>
    public void Send()
    {
        _failure?.Throw();
        if (_batch.Count > 0)
        {
            _batches.Add(_batch);
            _batch = [];
        }
    }

    /// <summary>Waits until all is written.</summary>
    public void Finish()
    {
        Dispose();
        _failure?.Throw();
    }

    /// <summary>Writes what is left, so that a fault in the input loses no record from before it.</summary>
    public void Dispose()
    {
        if (!_batches.IsAddingCompleted)
        {
            _batches.Add(_batch);
            _batches.CompleteAdding();
            _thread.Join();
        }
    }

    private void Work(Action<Output> write, Action flush)
    {
        foreach (var batch in _batches.GetConsumingEnumerable().Where(_ => _failure is null))
        {
            try
            {
                batch.ForEach(write);
                flush();
            }
            catch (Exception error)
            {
                _failure = ExceptionDispatchInfo.Capture(error);
            }
        }
    }
}
