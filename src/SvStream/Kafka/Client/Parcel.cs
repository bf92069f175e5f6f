using Confluent.Kafka;
using SvStream.Kafka.Protocol;

namespace SvStream.Kafka.Client;

/// <summary>
/// Messages of one topic on their way from the consumer's thread to the worker's. It is used many times.
/// </summary>
internal sealed class Parcel(string topic, Action<Parcel> giveBack)
{
    private const int MostMessages = 512;
    private const int EnoughBytes = 64 << 10;

    private static readonly long LastMillisecond = DateTimeOffset.MaxValue.ToUnixTimeMilliseconds();

    private readonly Entry[] _entries = new Entry[MostMessages];
    private byte[] _bytes = new byte[2 * EnoughBytes];
    private int _used;

    public int Count { get; private set; }

    public bool IsFull => Count == MostMessages || _used >= EnoughBytes;

    /// <summary>What the worker must do once it has had these messages.</summary>
    public Action<IMember>? Then { get; set; }

    public Delivery this[int index]
    {
        get
        {
            ref var entry = ref _entries[index];
            return new Delivery
            {
                Source = new Source(topic, entry.Partition),
                Offset = entry.Offset,
                IsEnd = entry.IsEnd,
                Key = _bytes.AsSpan(entry.Key.Start, entry.Key.Length),
                Value = _bytes.AsSpan(entry.Value.Start, entry.Value.Length),
                Timestamp = entry.Milliseconds > 0 && entry.Milliseconds <= LastMillisecond
                    ? DateTime.UnixEpoch.AddTicks(entry.Milliseconds * TimeSpan.TicksPerMillisecond)
                    : null,
            };
        }
    }

    /// <summary>Copies a key or a value in, and says where it lies.</summary>
    public Place Store(ReadOnlySpan<byte> data)
    {
        if (data.Length > _bytes.Length - _used)
        {
            Array.Resize(ref _bytes, _used + data.Length + EnoughBytes);
        }

        data.CopyTo(_bytes.AsSpan(_used));
        _used += data.Length;
        return new Place(_used - data.Length, data.Length);
    }

    /// <summary>Adds a message whose key and value have been stored, or the news of a partition's end.</summary>
    public void Add(ConsumeResult<Place, Place> result) => _entries[Count++] = result.Message is { } message
        ? new(result.Partition, result.Offset, false, message.Timestamp.UnixTimestampMs, message.Key, message.Value)
        : new(result.Partition, result.Offset, true, 0, default, default);

    /// <summary>Empties it, and returns it to the consumer.</summary>
    public void GiveBack()
    {
        (Count, _used, Then) = (0, 0, null);
        giveBack(this);
    }

    internal readonly record struct Place(int Start, int Length);

    private readonly record struct Entry(
        int Partition, long Offset, bool IsEnd, long Milliseconds, Place Key, Place Value);
}
