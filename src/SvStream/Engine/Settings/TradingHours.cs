namespace SvStream.Engine.Settings;

/// <summary>When a market trades, on its local clock.</summary>
/// <param name="Open">When a session starts.</param>
/// <param name="Close">When it ends: on the next day, unless it is later than <paramref name="Open"/>.</param>
/// <param name="FirstDay">The first day of the week on which a session starts.</param>
/// <param name="LastDay">The last such day; the days run on through Sunday if need be.</param>
internal sealed record TradingHours(TimeOnly Open, TimeOnly Close, DayOfWeek FirstDay, DayOfWeek LastDay)
{
    public bool Contains(DateTime local)
    {
        var time = TimeOnly.FromDateTime(local);
        var sessionDay = (int)local.DayOfWeek - (time < Open ? 1 : 0);
        var trades = (sessionDay - (int)FirstDay + 14) % 7 <= (LastDay - FirstDay + 7) % 7;
        return trades && (Open == Close || time.IsBetween(Open, Close));
    }
}
