using System.Collections.Concurrent;
using SvStream.Kafka.Protocol;

namespace SvStream.Kafka.Client;

/// <summary>
/// The worker's end of its subscriptions. It holds back the messages of a partition until that is resumed.
/// </summary>
internal sealed class Inbox : IMember, IDisposable
{
    // Each subscription has only a few parcels, which bounds this.
    private readonly BlockingCollection<Parcel> _posted = [];
    private readonly Subscription[] _subscriptions;
    private readonly HashSet<Source> _paused = [];
    private readonly List<Early> _early = [];
    private IMember? _member;
    private Parcel? _parcel;
    private int _next;

    public Inbox(Connection connection, Topics topics, IEnumerable<string> inputs, Complaints complaints) =>
        _subscriptions =
        [
            .. inputs.Select(topic =>
                new Subscription(connection, topics.GroupOf(topic), topic, complaints, _posted.Add)),
        ];

    /// <inheritdoc cref="IBroker.HasJoined"/>
    public bool HasJoined => Array.TrueForAll(_subscriptions, subscription => subscription.HasJoined);

    /// <inheritdoc cref="IBroker.Poll"/>
    public bool Poll(TimeSpan wait, IMember member, out Delivery delivery)
    {
        if (_early.Count > 0 && _early.FindIndex(early => !_paused.Contains(early.Source)) is >= 0 and var index)
        {
            delivery = _early[index].Delivery;
            _early.RemoveAt(index);
            return true;
        }

        if ((_parcel is null || _next == _parcel.Count) && !TakeParcel(wait, member))
        {
            delivery = default;
            return false;
        }

        delivery = _parcel![_next++];
        if (_paused.Count > 0 && _paused.Contains(delivery.Source))
        {
            // A partition can be paused only after the call that assigned it, which may bring its first message too.
            _early.Add(new Early(delivery));
            return false;
        }

        return true;
    }

    public void Resume(Source source)
    {
        _paused.Remove(source);
        SubscriptionOf(source).Resume(source.Partition);
    }

    /// <inheritdoc cref="IBroker.Commit"/>
    public Task<bool> Commit(Source source, long position) => SubscriptionOf(source).Commit(source, position);

    public void Dispose() => Parallel.ForEach(_subscriptions, subscription => subscription.Dispose());

    void IMember.Assigned(IReadOnlyDictionary<Source, long> starts)
    {
        _paused.UnionWith(starts.Keys);
        _member!.Assigned(starts);
    }

    void IMember.Revoked(IReadOnlyList<Source> sources) => _member!.Revoked(Release(sources));

    void IMember.Lost(IReadOnlyList<Source> sources) => _member!.Lost(Release(sources));

    /// <summary>Finishes the parcel in hand, and says whether another with messages has come.</summary>
    private bool TakeParcel(TimeSpan wait, IMember member)
    {
        if (_parcel is { } finished)
        {
            var then = finished.Then;
            (_parcel, _member) = (null, member);
            finished.GiveBack();
            if (then is not null)
            {
                then(this);
                return false;
            }
        }

        _next = 0;
        return _posted.TryTake(out _parcel, wait) && _parcel.Count > 0;
    }

    private IReadOnlyList<Source> Release(IReadOnlyList<Source> sources)
    {
        _paused.ExceptWith(sources);
        _early.RemoveAll(early => sources.Contains(early.Source));
        return sources;
    }

    private Subscription SubscriptionOf(Source source) =>
        _subscriptions.First(subscription => subscription.Topic == source.Topic);

    /// <summary>A delivery with bytes of its own.</summary>
    private sealed class Early(Delivery original)
    {
        private readonly (long Offset, bool IsEnd, DateTime? Sent) _facts =
            (original.Offset, original.IsEnd, original.Timestamp);

        private readonly byte[] _key = original.Key.ToArray();
        private readonly byte[] _value = original.Value.ToArray();

        public Source Source { get; } = original.Source;

        public Delivery Delivery => new()
        {
            Source = Source,
            Offset = _facts.Offset,
            IsEnd = _facts.IsEnd,
            Key = _key,
            Value = _value,
            Timestamp = _facts.Sent,
        };
    }
}
