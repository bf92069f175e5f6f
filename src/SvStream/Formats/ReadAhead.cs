using System.Collections.Concurrent;
using System.Reactive.Disposables;
using System.Runtime.ExceptionServices;
using System.Text;
using SvStream.Engine;
using SvStream.Engine.Records;
using SvStream.Formats.Mapping;

namespace SvStream.Formats;

/// <summary>
/// Reads a file on a thread of its own, a few batches ahead of the subscriber, who gets the same inputs in the same
/// order on the subscribing thread. Parsing a tick takes as long as all that the engine does with it.
/// </summary>
/// <param name="file">The file, which nothing else may use until the subscription returns.</param>
/// <param name="waiting">Called on the subscriber's thread when it has had all that a pipe has given so far.</param>
internal sealed class ReadAhead(TickFile file, Action waiting) : IObservable<Input>
{
    private const int Batches = 8;

    /// <summary>How much has been delivered, from 0 to 1, or null for a pipe.</summary>
    public double? Progress { get; private set; }

    /// <summary>Delivers the whole file before it returns. A failure is thrown to the caller.</summary>
    public IDisposable Subscribe(IObserver<Input> observer)
    {
        var reader = new Reader(file);
        new Thread(reader.Run) { Name = "read", IsBackground = true }.Start();
        try
        {
            foreach (var batch in reader.Full.GetConsumingEnumerable())
            {
                batch.Deliver(observer);
                Progress = batch.Progress;
                if (batch.EndsInWait)
                {
                    waiting();
                }

                reader.Empty.Add(batch);
            }
        }
        finally
        {
            // The reader stops when it finds no batch to fill.
            reader.Empty.CompleteAdding();
        }

        reader.Failure?.Throw();
        observer.OnCompleted();
        return Disposable.Empty;
    }

    private sealed class Reader(TickFile file)
    {
        private Batch _batch = new();

        public BlockingCollection<Batch> Full { get; } = [];

        public BlockingCollection<Batch> Empty { get; } =
            new(new ConcurrentQueue<Batch>(Enumerable.Range(1, Batches - 1).Select(_ => new Batch())));

        public ExceptionDispatchInfo? Failure { get; private set; }

        public void Run()
        {
            try
            {
                file.Waiting = () => Send(endsInWait: true);
                while (TryReadOne())
                {
                }
            }
            catch (Exception error)
            {
                Failure = ExceptionDispatchInfo.Capture(error);
            }

            Full.Add(_batch);
            Full.CompleteAdding();
        }

        private bool TryReadOne()
        {
            if (!file.TryRead(out var subject, out var tick))
            {
                return false;
            }

            _batch.Add(subject!, tick, file.Row);
            if (_batch.IsFull)
            {
                Send(endsInWait: false);
            }

            return true;
        }

        private void Send(bool endsInWait)
        {
            (_batch.EndsInWait, _batch.Progress) = (endsInWait, file.Progress);
            Full.Add(_batch);
            _batch = Empty.Take();
            _batch.Clear();
        }
    }

    /// <summary>Inputs with their text, which the engine asks for when it rejects or holds one.</summary>
    private sealed class Batch : IOriginalText
    {
        private const int Capacity = 2048;
        private const int TextCapacity = 64 * Capacity;

        private readonly Entry[] _entries = new Entry[Capacity];
        private readonly byte[] _text = new byte[TextCapacity + Row.KeptBytes];
        private int _count;
        private int _textLength;
        private int _current;

        public bool IsFull => _count == Capacity || _textLength >= TextCapacity;

        public bool EndsInWait { get; set; }

        public double? Progress { get; set; }

        public void Clear() => (_count, _textLength) = (0, 0);

        public void Add(object subject, in Tick tick, Row row)
        {
            var text = row.Text;
            text.CopyTo(_text.AsSpan(_textLength));
            ref var entry = ref _entries[_count++];
            entry.Subject = subject;
            entry.Tick = tick;
            entry.Line = row.Origin.Position;
            (entry.TextStart, entry.TextLength) = (_textLength, text.Length);
            _textLength += text.Length;
        }

        public void Deliver(IObserver<Input> observer)
        {
            for (_current = 0; _current < _count; _current++)
            {
                ref var entry = ref _entries[_current];
                observer.OnNext(entry.Subject is string symbol
                    ? new Input(symbol, entry.Tick, Origin.Line(entry.Line), this)
                    : new Input((Reject)entry.Subject));
            }
        }

        public string Read(in Input input) =>
            Encoding.UTF8.GetString(_text, _entries[_current].TextStart, _entries[_current].TextLength);
    }

    private struct Entry
    {
        /// <summary>The tick's symbol, or a reject.</summary>
        public object Subject;
        public Tick Tick;
        public long Line;
        public int TextStart;
        public int TextLength;
    }
}
