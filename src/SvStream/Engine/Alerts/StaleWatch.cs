using SvStream.Engine.Calendar;
using SvStream.Engine.Records;
using SvStream.Engine.Settings;
using SvStream.Engine.State;

namespace SvStream.Engine.Alerts;

/// <summary>Fires when a symbol is silent for unusually long in the hours in which it trades.</summary>
internal sealed class StaleWatch(SymbolSettings settings, TradingCalendar calendar, Episodes episodes)
{
    private const long Shortest = 10 * TimeSpan.TicksPerSecond;

    /// <summary>The weight that the longest gap keeps at each bar.</summary>
    private const double Retention = 0.9995;

    private double _longestGap;

    // When the present silence becomes an alert: a cache, since that takes a walk through the trading hours.
    private long _silentSince = -1;
    private long _due;

    /// <summary>Silence in trading hours, in ticks. A daily bar may be four days late after a holiday.</summary>
    private long Patience => settings.Alerts.StaleAfter?.Ticks ?? calendar.BarLength switch
    {
        0 => TimeSpan.TicksPerDay * 5,
        < TimeSpan.TicksPerDay and var bar => Math.Max(Shortest, (long)(bar * Math.Max(5, 3 * _longestGap))),
        var bar => bar + 4 * TimeSpan.TicksPerDay,
    };

    public void NoteBar(int barsSpanned)
    {
        _longestGap = Math.Max(Retention * _longestGap, Math.Min(barsSpanned, 4 * Math.Max(_longestGap, 5)));
        _silentSince = -1;
    }

    public void TimePassed(long clock, long silence, long seq)
    {
        var patience = Patience;
        if (patience == 0 || silence < patience || episodes[AlertKind.Stale] is not null)
        {
            return;
        }

        if (_silentSince != clock)
        {
            (_silentSince, _due) = (clock, calendar.AfterTrading(clock, patience));
        }

        if (clock + silence >= _due)
        {
            var (since, waited) = (new DateTime(clock, DateTimeKind.Utc), Round(_due - clock));
            episodes.Fire(
                AlertKind.Stale,
                seq,
                new DateTime(_due, DateTimeKind.Utc),
                waited.TotalSeconds,
                Round(patience).TotalSeconds,
                $"no tick for {BarSize.Spell(waited)}, since {since:yyyy-MM-dd HH:mm:ss} UTC, when it usually trades.");
        }
    }

    /// <summary>The symbol's clock has moved from one time to another.</summary>
    public void Ticked(long from, long to, long seq)
    {
        if (episodes[AlertKind.Stale] is not null)
        {
            var silence = Round(to - from);
            var time = new DateTime(to, DateTimeKind.Utc);
            episodes.Resolve(
                AlertKind.Stale, seq, time, silence.TotalSeconds, $"ticks are back after {BarSize.Spell(silence)}.");
        }
    }

    public void Transfer(StateCodec state)
    {
        state.Transfer(ref _longestGap);
        state.Require(_longestGap is >= 0 and <= ushort.MaxValue, "the longest gap");
    }

    private static TimeSpan Round(long ticks) =>
        TimeSpan.FromSeconds(Math.Ceiling((double)ticks / TimeSpan.TicksPerSecond));
}
