namespace SvStream.Engine.Baskets;

/// <summary>
/// Says when a member is due a <see cref="QuietMarker"/>. It is told only of time with no tick unread.
/// </summary>
/// <remarks>It is not saved: after a restart the member is simply waited for once more.</remarks>
/// <param name="closing">The longest that a bar stays open after a tick: its length and the grace.</param>
/// <param name="wait">The time between markers.</param>
internal sealed class QuietWatch(TimeSpan closing, TimeSpan wait)
{
    private TimeSpan _sinceBar;
    private TimeSpan _sinceMarker;

    public void BarClosed() => (_sinceBar, _sinceMarker) = (TimeSpan.Zero, TimeSpan.Zero);

    /// <summary>Counts time, and says whether to send a marker now.</summary>
    public bool IsDueAfter(TimeSpan elapsed)
    {
        // Until a bar that was open has had time to close, the member's last return may still be to come.
        _sinceMarker += _sinceBar >= closing ? elapsed : TimeSpan.Zero;
        _sinceBar += elapsed;
        if (_sinceMarker < wait)
        {
            return false;
        }

        _sinceMarker = TimeSpan.Zero;
        return true;
    }
}
