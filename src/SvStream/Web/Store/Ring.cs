namespace SvStream.Web.Store;

/// <summary>The latest items of a sequence, oldest first. It grows only as far as it is filled.</summary>
internal sealed class Ring<T>(int capacity)
{
    private T[] _items = [];

    /// <summary>How many items have ever been added.</summary>
    public long Added { get; private set; }

    public int Count => (int)Math.Min(Added, capacity);

    public void Add(T item)
    {
        if (Added == _items.Length && Added < capacity)
        {
            Array.Resize(ref _items, Math.Min(capacity, Math.Max(4, 4 * _items.Length)));
        }

        _items[Added++ % capacity] = item;
    }

    /// <summary>A copy of the latest items, as many of those asked for as are kept.</summary>
    public T[] Last(long count = long.MaxValue)
    {
        var last = new T[Math.Min(count, Count)];
        for (var i = 0; i < last.Length; i++)
        {
            last[i] = this[Count - last.Length + i];
        }

        return last;
    }

    public T this[int index] => _items[(Added - Count + index) % capacity];
}
