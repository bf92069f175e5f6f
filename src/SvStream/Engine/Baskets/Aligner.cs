using SvStream.Engine.State;

namespace SvStream.Engine.Baskets;

/// <summary>The members' returns at one bar time.</summary>
/// <param name="Time">The bar's end, or the row's time.</param>
/// <param name="Returns">Scaled to the variance of one bar; NaN for a member that was not observed.</param>
/// <param name="Bars">The bars that each of them spans.</param>
internal sealed record JointBar(DateTime? Time, double[] Returns, int Bars)
{
    public int Observed => Returns.Count(value => !double.IsNaN(value));

    /// <summary>What turns a log density of the scaled returns into one of the returns as they were.</summary>
    public double LogJacobian => -Observed * Math.Log(Bars) / 2;
}

/// <summary>
/// Lines the members' bars up by time. A bar time is passed on once every member has a bar at or after it, or is known
/// to be quiet, so the order in which different members are heard changes nothing.
/// </summary>
/// <param name="symbols">The members.</param>
/// <param name="fromPrices">
/// Whether a return reaches back to its member's last bar, as it does not with --returns.
/// </param>
/// <param name="mostHeld">The bars of one member that may wait. Beyond it the others count as missing.</param>
/// <param name="aligned">Gets each bar time in order.</param>
internal sealed class Aligner(IReadOnlyList<string> symbols, bool fromPrices, int mostHeld, Action<JointBar> aligned)
{
    private const long Never = -1;

    private readonly Dictionary<string, int> _places =
        symbols.Index().ToDictionary(each => each.Item, each => each.Index);
    private readonly Member[] _members = [.. symbols.Select(_ => new Member())];
    private long _passed = Never;

    /// <summary>The members that have never had a bar.</summary>
    public IEnumerable<string> Unheard => symbols.Where((_, i) => _members[i].LastKey == Never);

    /// <summary>Takes news in. A repeat, and news of a symbol that is no member, change nothing.</summary>
    public void Accept(MemberNews news)
    {
        if (!_places.TryGetValue(news.Symbol, out var place))
        {
            return;
        }

        var member = _members[place];
        if (news is MemberBar bar)
        {
            Hold(member, bar);
        }
        else if (news is QuietMarker marker && !(marker.Unseen && member.LastKey != Never))
        {
            // A marker frees only what was already waiting at the one before, so each bar gets a whole wait.
            member.QuietThrough = Math.Max(member.QuietThrough, member.NewestAtMarker);
            member.NewestAtMarker = _members.Max(each => each.LastKey);
        }

        Release(all: false);
    }

    /// <summary>The input has ended: passes on all that waits.</summary>
    public void Finish() => Release(all: true);

    public void Transfer(StateCodec state)
    {
        state.Transfer(ref _passed);
        foreach (var member in _members)
        {
            member.Transfer(state);
        }
    }

    private void Hold(Member member, MemberBar bar)
    {
        var key = bar.Time?.Ticks ?? bar.Seq;
        if ((key, bar.Seq).CompareTo((member.LastKey, member.LastSeq)) <= 0)
        {
            return;
        }

        // Rows may share a time. Otherwise a bar at a time already passed comes after the member was given up on.
        if (key > _passed || (key == _passed && key == member.LastKey))
        {
            var from = fromPrices ? member.LastKey : Never;
            member.Held.Enqueue(new(key, from, bar.Return, bar.Bars, bar.Time is null ? 0 : 1));
        }

        (member.LastKey, member.LastSeq, member.NewestAtMarker, member.QuietThrough) = (key, bar.Seq, Never, Never);
    }

    private void Release(bool all)
    {
        while (true)
        {
            var (key, provenThrough, overfull) = (long.MaxValue, long.MaxValue, false);
            foreach (var member in _members)
            {
                key = member.Held.TryPeek(out var first) ? Math.Min(key, first.Key) : key;
                provenThrough = member.Held.Count == 0 ? Math.Min(provenThrough, member.QuietThrough) : provenThrough;
                overfull |= member.Held.Count > mostHeld;
            }

            if (key == long.MaxValue || (key > provenThrough && !all && !overfull))
            {
                return;
            }

            _passed = key;
            aligned(Join(key));
        }
    }

    private JointBar Join(long key)
    {
        var bars = Array.ConvertAll(
            _members,
            member => member.Held.TryPeek(out var first) && first.Key == key ? member.Held.Dequeue() : (HeldBar?)null);

        // A return that began before another covers other news, and would dilute their correlation. That is so after a
        // gap, and after a holiday that the others did not have.
        var observed = bars.OfType<HeldBar>().Where(bar => !double.IsNaN(bar.Return)).ToList();
        var span = observed.Min(bar => (int?)bar.Bars) ?? 1;
        var start = observed.Where(bar => bar.Bars == span).Max(bar => (long?)bar.From);
        var returns = Array.ConvertAll(bars, held =>
            held is { } bar && bar.Bars == span && (bar.From == start || bar.From == Never)
                ? bar.Return / Math.Sqrt(span)
                : double.NaN);
        var timed = Array.Exists(bars, bar => bar?.IsTime == 1);
        return new(timed ? new DateTime(key, DateTimeKind.Utc) : null, returns, span);
    }

    /// <summary>It is saved as it lies in memory, so it has no padding.</summary>
    private readonly record struct HeldBar(long Key, long From, double Return, int Bars, int IsTime);

    private sealed class Member
    {
        private const int MostRestored = 1 << 24;

        public Queue<HeldBar> Held { get; } = new();

        public long LastKey { get; set; } = Never;

        public long LastSeq { get; set; }

        /// <summary>
        /// The newest bar of any member when this one's last marker came, unless it has had a bar since.
        /// </summary>
        public long NewestAtMarker { get; set; } = Never;

        /// <summary>Bars up to here need not wait for this member.</summary>
        public long QuietThrough { get; set; } = Never;

        public void Transfer(StateCodec state)
        {
            (LastKey, LastSeq) = (state.Pass(LastKey), state.Pass(LastSeq));
            (NewestAtMarker, QuietThrough) = (state.Pass(NewestAtMarker), state.Pass(QuietThrough));
            for (var left = state.PassCount(Held.Count, MostRestored); left > 0; left--)
            {
                var bar = state.Pass(state.IsRestoring ? default : Held.Dequeue());
                state.Require(bar.Key >= 0 && bar.Key <= DateTime.MaxValue.Ticks && bar.Bars > 0, "a waiting bar");
                state.Require(MemberBar.IsPossible(bar.Return), "a waiting return");
                Held.Enqueue(bar);
            }
        }
    }
}
